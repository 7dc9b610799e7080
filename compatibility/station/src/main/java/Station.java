import io.handsoff.client.ControlSession;
import io.handsoff.client.Extras;
import io.handsoff.client.HandsoffClient;
import io.handsoff.client.InvalidRequestException;
import io.handsoff.client.LoopSettings;
import io.handsoff.client.Options;
import io.handsoff.client.Plant;
import io.handsoff.client.Problem;
import io.handsoff.client.Solution;
import io.handsoff.client.Target;
import java.nio.file.Path;
import java.time.Duration;

/** Makes each kind of call over mutual TLS. The arguments are an address and one PEM file. */
public final class Station {
  public static void main(String[] args) {
    Path pem = Path.of(args[1]);
    Problem problem =
        Problem.builder(Plant.discrete(new double[][] {{2}}, new double[][] {{1}}))
            .inputMax(1)
            .build();
    double[] state = {0.25};
    LoopSettings settings = LoopSettings.DEFAULT.withStepBudget(Duration.ofSeconds(30));

    try (HandsoffClient client =
            HandsoffClient.builder(args[0]).tls(pem).clientCertificate(pem, pem).build();
        ControlSession session = client.openSession(problem, settings)) {
      Solution plan = client.solve(problem, state, Options.DEFAULT, new Extras(3, true));
      System.out.printf("plan %.2f, ", plan.input(0)[0]);
      System.out.printf("reach %.2f, ", client.analyze(problem, state).reach()[0]);
      System.out.printf("step %.2f, ", session.step(state).input()[0]);
      session.retarget(Target.of(0.1));
      System.out.printf("trim %.2f, ", session.trim()[0]);
      client.withTimeout(Duration.ofMinutes(1)).solve(problem, new double[] {Double.NaN});
    } catch (InvalidRequestException e) {
      System.out.println("refused " + e.field());
    }
  }
}
