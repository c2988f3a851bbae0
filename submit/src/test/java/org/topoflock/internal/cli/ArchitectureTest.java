package org.topoflock.internal.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maven keeps the modules in order; this keeps the packages in order. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              place -> !place.contains("test-classes") && !place.contains("-tests.jar"))
          .importPackages("org.topoflock");

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.topoflock.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "com.aparapi.., opencl arithmetic",
    "org.lwjgl.., opencl",
    "jdk.incubator.vector.., simd",
    "com.typesafe.config.., config design",
    "picocli.., cli",
    "org.apache.spark.., spark sweep store analysis adaptive cli",
    "org.topoflock.internal.simd.., simd devices bench",
    "org.topoflock.internal.opencl.., opencl simulation devices bench",
    "org.topoflock.internal.reference.., reference devices",
    "org.topoflock.internal.particles.., particles simulation"
  })
  void onlyItsOwnersUse(String used, String owners) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(owners))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(PRODUCT);
  }

  /**
   * Scripts name Main, Gpus and ClosedPages, and the others are used through constants, which leave
   * no trace.
   */
  @Test
  void anInternalTypeIsPublicOnlyIfAnotherPackageUsesIt() {
    assertThat(
            PRODUCT.stream()
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(
                    type ->
                        type.getPackageName().matches(".*\\.internal\\.(?!observables|shaded).*"))
                .filter(
                    type ->
                        PRODUCT.stream()
                            .filter(
                                part ->
                                    part.equals(type)
                                        || part.getName().startsWith(type.getName() + "$"))
                            .flatMap(part -> part.getDirectDependenciesToSelf().stream())
                            .allMatch(
                                use ->
                                    use.getOriginClass()
                                        .getPackageName()
                                        .equals(type.getPackageName())))
                .map(type -> type.getSimpleName()))
        .isSubsetOf("Main", "Gpus", "ClosedPages", "Limits", "Draws");
  }

  @Test
  void aSimulationReachesParticlesOnlyThroughItsSolver() {
    noClasses()
        .that()
        .haveFullyQualifiedName("org.topoflock.simulation.Simulation")
        .should()
        .accessClassesThat()
        .resideInAnyPackage(packages("engine initial"))
        .check(PRODUCT);
  }

  @Test
  void theAnalysisNeverSimulates() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages("statistics outcome point ensemble series tables report analysis"))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "org\\.topoflock\\.(simulation\\.(Simulation|Device)|internal\\.sweep\\..*)")
        .check(PRODUCT);
  }

  @Test
  void thePublicApiIsTwoPackagesAndShowsNothingInternal() {
    JavaClasses api = PRODUCT.that(DescribedPredicate.not(resideInAPackage("..internal..")));
    assertThat(api)
        .extracting(type -> type.getPackageName())
        .containsOnly("org.topoflock.model", "org.topoflock.simulation");
    assertThat(
            api.stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream()))
        .isNotEmpty()
        .noneMatch(resideInAPackage("org.topoflock.internal.."));
  }

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" ", -1))
        .map(name -> "org.topoflock.." + name + "..")
        .toArray(String[]::new);
  }
}
