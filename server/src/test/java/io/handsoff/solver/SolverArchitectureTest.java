package io.handsoff.solver;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The solver stands alone, and its packages depend on each other in one direction. */
class SolverArchitectureTest {
  private static final String ROOT = "io.handsoff.solver";
  private static final JavaClasses SOLVER =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages(ROOT);

  /** Each may use only those before it. So the certificate cannot know a method. */
  private static final List<String> FLOW =
      List.of(
          "numerics",
          "problem",
          "dynamics",
          "stage",
          "certificate",
          "lp",
          "lp.simplex",
          "lp.commonsmath",
          "method",
          "method.condensed",
          "method.riccati",
          "reach",
          "theorems",
          "planning",
          "goal",
          "loop.estimation",
          "loop");

  @Test
  void usesOnlyCommonsMathAndTheJdk() {
    classes()
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            ROOT + "..", "org.apache.commons.math3..", "org.jspecify..", "java..", "")
        .check(SOLVER);
  }

  @Test
  void dataFlowsOneWay() {
    for (int i = 0; i < FLOW.size(); i++) {
      String[] later =
          Stream.concat(FLOW.stream().skip(i + 1).map(name -> ROOT + "." + name), Stream.of(ROOT))
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(ROOT + "." + FLOW.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(SOLVER);
    }
  }
}
