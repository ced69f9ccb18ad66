package org.miscible;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The step of the build that gathers the archive's licences, on made-up libraries. */
class LicencesTest {
    private static final String TERMS = "Permission is hereby granted to test.";

    @TempDir
    Path temp;

    private String jar(String artifact, String entry, String text) throws IOException {
        Path file = Files.createDirectories(temp.resolve(artifact).resolve("1")).resolve(artifact + "-1.jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry(entry));
            zip.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return file.toString();
    }

    @Test
    void eachLibraryHasItsTermsAndNoticesOrTheBuildFails() throws Exception {
        Cli.write(
                temp.resolve("texts/libraries.properties"),
                "whole = jar\nnoted = terms\npointer = jar\nlost = terms gone\n");
        Cli.write(temp.resolve("texts/standard/terms.txt"), TERMS);
        String jars = String.join(
                File.pathSeparator,
                jar("whole", "META-INF/LICENSE.md", TERMS),
                jar("noted", "META-INF/NOTICE", "Made by us."),
                jar("pointer", "LICENSE", "See our web page."),
                jar("lost", "a.class", ""),
                jar("added", "LicenceCheck.class", TERMS));
        Cli.Result result =
                Cli.finish(Cli.java("src/assembly/Licences.java", temp.resolve("texts"), temp.resolve("out"), jars));
        result.fails(
                1, "pointer-1.jar has the terms of no licence", "gone.txt", "added = NAME", "libraries.properties");
        assertThat(result.err()).doesNotContain("whole-1", "noted-1");
        assertThat(temp.resolve("out/whole-1.txt")).content().contains(TERMS);
        assertThat(temp.resolve("out/noted-1.txt")).content().contains(TERMS, "Made by us.");
    }
}
