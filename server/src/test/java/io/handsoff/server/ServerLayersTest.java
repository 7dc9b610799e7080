package io.handsoff.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import io.handsoff.server.metrics.PrometheusMeters;

@AnalyzeClasses(
    packages = "io.handsoff.server",
    importOptions = ImportOption.DoNotIncludeTests.class)
class ServerLayersTest {
  @ArchTest
  static final ArchRule NO_CYCLES = slices().matching("io.handsoff.(**)").should().beFreeOfCycles();

  @ArchTest
  static final ArchRule AN_EMBEDDED_SERVER_NEEDS_NO_MICROMETER =
      noClasses()
          .that()
          .doNotBelongToAnyOf(PrometheusMeters.class)
          .should()
          .dependOnClassesThat()
          .resideInAPackage("io.micrometer..");
}
