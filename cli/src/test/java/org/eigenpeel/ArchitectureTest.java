package org.eigenpeel;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class ArchitectureTest {
    private static final String SOLVER = "org.eigenpeel.solver..";
    private static final String FORMATS = "org.eigenpeel.formats..";
    private static final String PROTOCOL = "org.eigenpeel.protocol..";
    private static final String NODE = "org.eigenpeel.node..";
    private static final String COORDINATOR = "org.eigenpeel.coordinator..";
    private static final String SERVER = "org.eigenpeel.server..";
    private static final String CLI = "org.eigenpeel.cli..";
    private static final JavaClasses PROJECT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.eigenpeel");

    @Test
    void modulesUseOnlyThoseBelowThem() {
        DescribedPredicate<JavaClass> api = resideInAnyPackage("org.eigenpeel..")
                .and(DescribedPredicate.not(
                        resideInAnyPackage(SOLVER, FORMATS, PROTOCOL, NODE, COORDINATOR, SERVER, CLI)));
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("solver")
                .definedBy(SOLVER)
                .layer("formats")
                .definedBy(FORMATS)
                .layer("protocol")
                .definedBy(PROTOCOL)
                .layer("node")
                .definedBy(NODE)
                .layer("coordinator")
                .definedBy(COORDINATOR)
                .layer("server")
                .definedBy(SERVER)
                .layer("cli")
                .definedBy(CLI)
                .layer("api")
                .definedBy(api)
                .whereLayer("solver")
                .mayNotAccessAnyLayer()
                .whereLayer("formats")
                .mayOnlyAccessLayers("solver")
                .whereLayer("protocol")
                .mayOnlyAccessLayers("solver")
                .whereLayer("node")
                .mayOnlyAccessLayers("protocol", "formats", "solver")
                .whereLayer("coordinator")
                .mayOnlyAccessLayers("protocol", "formats", "solver")
                .whereLayer("server")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("api")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .check(PROJECT);
    }

    @Test
    void theSolverHasNoActorsAndNoFiles() {
        noClasses()
                .that()
                .resideInAPackage(SOLVER)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.pekko..", "java.nio.file..", "java.nio.channels..", "java.net..")
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\..*File.*")
                .check(PROJECT);
    }

    @Test
    void readersHaveNoActors() {
        noClasses()
                .that()
                .resideInAPackage(FORMATS)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.pekko..")
                .check(PROJECT);
    }

    @Test
    void theLibraryNeedsNothingThatOnlyTheCommandLineBrings() {
        noClasses()
                .that()
                .resideOutsideOfPackage(CLI)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(CLI, "picocli..", "ch.qos.logback..", "me.tongfei..", "org.jline..")
                .check(PROJECT);
    }

    @Test
    void theCommandLineFitsThroughThePublicApi() {
        noClasses()
                .that()
                .resideInAPackage("org.eigenpeel.cli")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.eigenpeel.engine..", "org.eigenpeel.client..", "org.eigenpeel.scores..", NODE, COORDINATOR)
                .check(PROJECT);
    }

    @Test
    void nd4jDefaultsAreLeftAlone() {
        noClasses()
                .should()
                .callMethod(Nd4j.class, "setDefaultDataTypes", DataType.class, DataType.class)
                .orShould()
                .callMethod(Nd4j.class, "setDataType", DataType.class)
                .check(PROJECT);
    }

    @Test
    void thePublicApiShowsNoInternalType() {
        Set<JavaClass> shown = new HashSet<>();
        for (JavaClass type : PROJECT) {
            if (isApi(type)) {
                type.getSuperclass().ifPresent(parent -> shown.addAll(parent.getAllInvolvedRawTypes()));
                type.getInterfaces().forEach(parent -> shown.addAll(parent.getAllInvolvedRawTypes()));
                for (JavaMember member : type.getMembers()) {
                    if (member.getModifiers().contains(JavaModifier.PUBLIC)) {
                        shown.addAll(member.getAllInvolvedRawTypes());
                    }
                }
            }
        }
        assertThat(shown).extracting(JavaClass::getName).contains(Model.class.getName(), Path.class.getName());
        assertThat(shown)
                .map(JavaClass::getBaseComponentType)
                .allMatch(type -> type.isPrimitive()
                        || isApi(type)
                        || type.getName().startsWith("java.")
                        || type.isEquivalentTo(INDArray.class));
    }

    private static boolean isApi(JavaClass type) {
        return type.getPackageName().equals("org.eigenpeel")
                && type.getModifiers().contains(JavaModifier.PUBLIC);
    }
}
