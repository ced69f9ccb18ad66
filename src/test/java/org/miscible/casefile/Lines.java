package org.miscible.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.miscible.model.InputException;

/** Cases that are written as KEY=VALUE, with semicolons between. Later values replace earlier ones. */
public final class Lines {
    private Lines() {}

    public static List<String> of(String... texts) {
        return Stream.of(texts)
                .flatMap(text -> Stream.of(text.split("[;\n]", -1)))
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
    }

    public static Case read(String... texts) {
        return Case.of(of(texts));
    }

    /** The case has this error and no other. */
    public static void refuses(String base, String change, String error) {
        assertThatThrownBy(() -> read(base, change))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(error)
                .hasMessageNotContaining("\n");
    }

    /** The case has this warning and no other. */
    public static void warns(String base, String change, String warning) {
        assertThat(read(base, change).warnings()).singleElement().asString().contains(warning);
    }
}
