package org.miscible;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class JvmOptionsTest {
    /** The JVM passes over a command for a method that is not there, and the run is only slower. */
    @Test
    void everyCompileCommandNamesAMethodThatExists() throws Exception {
        List<String> commands = Files.readAllLines(Path.of("src/dist/lib/jvm.options")).stream()
                .filter(line -> line.startsWith("-XX:CompileCommand=") && line.contains(","))
                .toList();
        assertThat(commands).isNotEmpty();
        for (String command : commands) {
            String[] target = command.split(",", -1)[1].split("::", -1);
            Class<?> type = Class.forName(target[0], false, getClass().getClassLoader());
            List<String> methods = new ArrayList<>(List.of("<init>"));
            Arrays.stream(type.getDeclaredMethods()).map(Method::getName).forEach(methods::add);
            assertThat(methods).as(command).anyMatch(name -> name.matches(target[1].replace("*", ".*")));
        }
    }
}
