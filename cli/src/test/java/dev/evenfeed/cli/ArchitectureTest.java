package dev.evenfeed.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.evenfeed.service.LocalService;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** It lives in this module because only here are all the others on the class path. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/dev/evenfeed/testing/"))
            .importPackages("dev.evenfeed");

    private static final List<String> CORE_STAGES = List.of(
            "curve",
            "smoothing",
            "arclength",
            "fit",
            "feed",
            "events",
            "playback",
            "planning",
            "live",
            "parts",
            "review",
            "baseline");

    private static final List<String> SERVICE_PACKAGES = List.of(
            "access",
            "logs",
            "store",
            "refusals",
            "metrics",
            "admission",
            "calls",
            "jobs",
            "streams",
            "plans",
            "report",
            "endpoints",
            "web");

    @Test
    void modulesDependOnlyTowardCore() {
        // spotless:off
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("core")
                .definedBy("dev.evenfeed.core..")
                .layer("formats")
                .definedBy("dev.evenfeed.formats..")
                .layer("api")
                .definedBy("dev.evenfeed.api..", "dev.evenfeed.v1..")
                .layer("service")
                .definedBy("dev.evenfeed.service..")
                .layer("cli")
                .definedBy("dev.evenfeed.cli..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("formats")
                .mayOnlyAccessLayers("core")
                .whereLayer("api")
                .mayOnlyAccessLayers("core")
                .whereLayer("service")
                .mayOnlyAccessLayers("core", "formats", "api")
                .ensureAllClassesAreContainedInArchitecture()
                .check(PRODUCT);
        // spotless:on
    }

    @Test
    void coreStagesDependOnlyOnEarlierStages() {
        assertOrder("dev.evenfeed.core", CORE_STAGES);
        noClasses()
                .that()
                .resideInAPackage("dev.evenfeed.core")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.evenfeed.core.*..")
                .check(PRODUCT);
    }

    @Test
    void servicePackagesDependOnlyOnEarlierOnesAndNoneOnTheWiring() {
        assertOrder("dev.evenfeed.service", SERVICE_PACKAGES);
        noClasses()
                .that()
                .resideInAPackage("dev.evenfeed.service.*..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.evenfeed.service")
                .check(PRODUCT);
    }

    @Test
    void coreNeedsOnlyTheJdkAndDoesNoIo() {
        classes()
                .that()
                .resideInAPackage("dev.evenfeed.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.evenfeed.core..",
                        "java.lang..",
                        "java.math..",
                        "java.nio",
                        "java.nio.charset",
                        "java.time..",
                        "java.util..",
                        "org.jspecify..")
                .check(PRODUCT);
    }

    /** So the command line starts without it. */
    @Test
    void springAppearsOnlyInTheServiceAndInNothingThatTheHandlersReach() {
        noClasses()
                .that()
                .resideInAPackage("dev.evenfeed.service.endpoints")
                .or()
                .belongToAnyOf(LocalService.class)
                .should()
                .transitivelyDependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.evenfeed.service..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(PRODUCT);
    }

    @Test
    void everyWrittenPackageIsNullMarked() {
        assertThat(PRODUCT.stream()
                        .map(JavaClass::getPackage)
                        .filter(owner -> !owner.isAnnotatedWith(NullMarked.class))
                        .map(JavaPackage::getName))
                .containsOnly("dev.evenfeed.v1");
    }

    /** The list has every package below the parent, and each uses only those before it. */
    private static void assertOrder(String parent, List<String> names) {
        assertThat(PRODUCT.getPackage(parent).getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(names);
        String[] packages =
                names.stream().map(name -> parent + "." + name + "..").toArray(String[]::new);
        for (int later = 1; later < packages.length; later++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(Arrays.copyOf(packages, later))
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(packages[later])
                    .check(PRODUCT);
        }
    }
}
