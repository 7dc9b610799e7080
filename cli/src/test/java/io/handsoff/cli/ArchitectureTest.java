package io.handsoff.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;

@AnalyzeClasses(packages = "io.handsoff.cli", importOptions = ImportOption.DoNotIncludeTests.class)
class ArchitectureTest {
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
  static final ArchRule THE_PARTS_DO_NOT_KNOW_THE_COMMANDS =
      noClasses()
          .that()
          .resideInAnyPackage("..plot", "..files")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage("io.handsoff.cli", "picocli..");
}
