package dev.evenfeed.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantityTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            FEED, 25mm/s, 25
            FEED, 1500mm/min, 25
            FEED, 1.5 M/MIN, 25
            FEED, 60in/min, 25.4
            FEED, 60ipm, 25.4
            FEED, 2.5e1 mm / sec, 25
            TIME, 1ms, 0.001
            TIME, 250us, 0.00025
            TIME, 250µs, 0.00025
            TIME, .5s, 0.5
            LENGTH, 0.1in, 2.54
            LENGTH, −3um, -0.003
            FRACTION, 0.05%, 0.0005
            FRACTION, 0.0001%, 0.000001
            FRACTION, 5%, 0.05
            FRACTION, 500ppm, 0.0005
            """)
    void convertsToTheNearestDouble(Quantity quantity, String text, double expected) {
        assertThat(quantity.parse(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FEED     | 25           | "25" has no unit
            FRACTION | 0.05         | "0.05" has no unit
            FEED     | 25mm         | "mm" is not a unit of feed
            TIME     | 1mm          | "mm" is not a unit of time
            FEED     | 1,500mm/min  | is not a feed
            FEED     | 1 500 mm/min | is not a feed
            FEED     | NaNmm/s      | is not a feed
            LENGTH   | 1e999mm      | is too large
            LENGTH   | 1e99999999mm | is not a unit of length
            """)
    void refusesWithTheCause(Quantity quantity, String text, String cause) {
        assertThatThrownBy(() -> quantity.parse(text))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining(cause);
    }
}
