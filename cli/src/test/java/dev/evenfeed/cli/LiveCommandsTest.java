package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code events}, and {@code points --override}. */
@Timeout(120)
class LiveCommandsTest {
    private static final String MACHINE = " --machine=../examples/machine.json";
    private static final String LINE = "G21 G0 X0 Y0 Z0\nG1 X100 F3000\n";
    private static final String TOOL_CHANGE = "G21 G0 X0 Y0 Z0\nG1 X10 F600\nM8\nX20\nT2 M6\nX30\n";
    private static final int T = 0;
    private static final int FEED = 4;
    private static final int X = 5;

    @Test
    void eventsAreAtTheTicksOfTheirPlaces() {
        Run run = run(TOOL_CHANGE, "events - --rapid-feed=10mm/s --period=250ms");

        assertThat(run.lines())
                .as(run.err())
                .containsExactly(
                        "tick,t,line,words,waits,handover",
                        "4,1.0,3,\"M8\",false,false",
                        "8,2.0,5,\"T2 M6\",true,false");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            =1+1      | "'=1+1"
            @A1       | "'@A1"
            -2        | "'-2"
            a,\\"b\\" | "a,""b""\"
            """)
    void wordsStayTextInASpreadsheet(String json, String cell) {
        String toolpath = "{\"blocks\": [{\"curve\": " + Run.LINE + ", \"notes\": [{\"words\": \"" + json + "\"}]}]}";

        assertThat(run(toolpath, "events - --feed=50mm/s").lines()).endsWith("0,0.0,0," + cell + ",false,false");
    }

    @Test
    void pointsSayThatTheyPassAWaitAndGiveAHandoverToo() {
        assertThat(run(TOOL_CHANGE, "points -" + MACHINE).err()).contains("waiting: 1", "pass each wait at once");
        assertThat(run(LINE, "points -" + MACHINE).err()).doesNotContain("wait");

        Run tapping = run("G21 G0 X0 Y0 Z5\nS500 M3\nG84 X5 Z-3 R2 F500\nG80\nG1 X9 F600\n", "points -" + MACHINE);
        assertThat(tapping.status()).isZero();
        assertThat(tapping.err()).contains("handed over: 1", "lack the motion");
    }

    @Test
    void commandsTakeEffectAfterTheRowAtTheirTime() {
        List<double[]> rows = run(LINE, "points - --max-override=120% --override=0.5s=50%,1s=0%,1.5s=120%" + MACHINE)
                .rows();

        assertThat(rows.get(500)[FEED]).isCloseTo(50, within(1e-6));
        assertThat(rows.get(501)[FEED]).isLessThan(49.99);
        assertThat(rows.get(1000)[FEED]).isCloseTo(25, within(1e-6));
        assertThat(rows.get(1500)[T]).isEqualTo(1.5);
        assertThat(rows.get(1500)[X]).isEqualTo(rows.get(1200)[X]);
        assertThat(rows.get(1501)[X]).isGreaterThan(rows.get(1500)[X]);
        assertThat(rows.get(1900)[FEED]).isCloseTo(60, within(1e-6));
        assertThat(rows.get(rows.size() - 1)[X]).isCloseTo(100, within(1e-9));
    }

    @Test
    void waitsArePassedAtOnce() {
        Run plain = run(TOOL_CHANGE, "points -" + MACHINE);
        Run live = run(TOOL_CHANGE, "points - --override=0s=100%" + MACHINE);

        assertThat(live.lines().get(0)).isEqualTo(plain.lines().get(0));
        // The spline takes a period more at each end, and two at a wait.
        assertThat(live.lines()).hasSize(plain.lines().size() + 4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1s=0%                        | a hold that nothing ends
            2s=50%,1s=100%               | times must rise
            1s=50%,1s=100%               | times must rise
            9s=101%                      | above the 100 % that the plan allows
            -1s=50%                      | is negative
            1s=-5%                       | is negative
            1=50%                        | has no unit
            1s=50%,                      | is not TIME=PERCENT
            1s=50% --report-only         | which --report-only leaves out
            1s=50% --from-tick=999999999 | --from-tick:
            """)
    void aBadScheduleIsRefusedBeforeAnyRow(String schedule, String message) {
        Run run = run(LINE, "points -" + MACHINE + " --override=" + schedule);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message);
    }

    @Test
    void anOverrideNeedsAMachine() {
        assertThat(run(LINE, "points - --override=1s=50%"))
                .isEqualTo(new Run(2, "", "evenfeed: --override needs --machine" + System.lineSeparator()));
    }

    private static Run run(String input, String command) {
        return Run.withInput(input, command.split(" ", -1));
    }
}
