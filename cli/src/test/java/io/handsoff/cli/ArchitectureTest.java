package io.handsoff.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.core.importer.Location;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.flags.EmbeddedServer;

@AnalyzeClasses(packages = "io.handsoff.cli", importOptions = ArchitectureTest.MainCode.class)
class ArchitectureTest {
  /** ArchUnit's own option does not know the folder of a quick build. */
  static final class MainCode implements ImportOption {
    @Override
    public boolean includes(Location location) {
      return !location.contains("test-classes");
    }
  }

  @ArchTest
  static final ArchRule THE_SOLVER_IS_REACHED_THROUGH_THE_CLIENT =
      noClasses()
          .that()
          .resideOutsideOfPackage("..serve")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage("io.handsoff.solver..", "io.handsoff.v1..", "io.grpc..");

  @ArchTest
  static final ArchRule ONLY_EMBEDDING_AND_SERVE_TOUCH_THE_SERVER =
      noClasses()
          .that()
          .resideOutsideOfPackage("..serve")
          .and()
          .doNotBelongToAnyOf(EmbeddedServer.class)
          .should()
          .dependOnClassesThat()
          .resideInAPackage("io.handsoff.server..");

  @ArchTest
  static final ArchRule ONLY_PLOTS_NEED_GRAPHICS =
      noClasses()
          .that()
          .resideOutsideOfPackage("..plot")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage("java.awt..", "org.jfree..", "org.apache.batik..");

  @ArchTest
  static final ArchRule PACKAGES_FORM_NO_CYCLE =
      slices().matching("io.handsoff.(**)").should().beFreeOfCycles();

  @ArchTest
  static final ArchRule NO_COMMAND_KNOWS_ANOTHER =
      slices()
          .matching("io.handsoff.cli.(solve|simulate|analyze|tune|serve)")
          .should()
          .notDependOnEachOther();

  @ArchTest
  static final ArchRule THE_PARTS_DO_NOT_KNOW_THE_COMMANDS =
      noClasses()
          .that()
          .resideInAnyPackage("..plot", "..format", "..files..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage("..console", "..scenario", "..flags", "picocli..");

  @ArchTest
  static final ArchRule FILES_ARE_READ_IN_LAYERS =
      layeredArchitecture()
          .consideringOnlyDependenciesInAnyPackage("io.handsoff..")
          .layer("source")
          .definedBy("..files.source")
          .layer("numbers")
          .definedBy("..files.numbers")
          .layer("yaml")
          .definedBy("..files.yaml")
          .layer("data")
          .definedBy("..files.data")
          .layer("keys")
          .definedBy("..files")
          .whereLayer("source")
          .mayNotAccessAnyLayer()
          .whereLayer("numbers")
          .mayOnlyAccessLayers("source")
          .whereLayer("yaml")
          .mayOnlyAccessLayers("source", "numbers")
          .whereLayer("data")
          .mayOnlyAccessLayers("source", "numbers");

  @ArchTest
  static final ArchRule THE_REST_SEES_ONLY_THE_KEYS_AND_THE_REFUSAL =
      noClasses()
          .that()
          .resideOutsideOfPackage("..files..")
          .should()
          .dependOnClassesThat(
              resideInAPackage("..cli.files.*").and(not(equivalentTo(ProblemFileException.class))));
}
