package dev.evenfeed.service.report;

import dev.evenfeed.core.Work;
import dev.evenfeed.service.report.Chart.Scale;
import dev.evenfeed.service.report.Chart.Series;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The JSON that the page's scripts draw. Whole numbers that change little are given as their differences. */
final class PlotData {
    private static final JsonMapper JSON = JsonMapper.shared();
    private static final MathContext PLACE_DIGITS = new MathContext(8);
    private static final MathContext VALUE_DIGITS = new MathContext(5);

    /** With the plotting library and the tables, a page then stays under 5 MB. */
    private static final int MOST_BYTES = 3_600_000;

    /** Lines past these have only their number. */
    private static final int SOURCE_BYTES = 200_000;

    private static final int CLOSE_UP_SOURCE_BYTES = 100_000;

    /** A toolpath in a request may claim any line, and has no text. */
    private final long lastLine;

    private final Subject subject;
    private SourceText.Wish wish = new SourceText.Wish(SOURCE_BYTES);

    private PlotData(Subject subject) {
        this.subject = subject;
        lastLine = subject.program().size();
    }

    /** Safe inside a script element. */
    static String of(Subject subject, Findings findings, Work work) {
        PlotData plot = new PlotData(subject);
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("unit", subject.unit());
        data.put("unitMm", subject.unitMm());
        data.put("periodS", subject.header().getPeriodS());
        data.put("toleranceMm", subject.header().getFitReport().getSmoothing().getToleranceMm());
        findings.marks().farthest().ifPresent(mark -> data.put("farthest", plot.mark(mark)));
        data.put("whole", plot.view(findings.whole()));
        data.put("stops", findings.marks().stops.stream().map(plot::mark).toList());
        SourceText.Wish ofWhole = plot.wish;
        plot.wish = new SourceText.Wish(CLOSE_UP_SOURCE_BYTES);
        data.put(
                "events",
                findings.marks().events.stream()
                        .map(event -> List.of(plot.mark(event.at()), event.words(), event.waits()))
                        .toList());
        List<Map<String, Object>> closeUps =
                findings.closeUps().stream().map(plot::view).toList();
        data.put("closeUps", closeUps);
        data.put("lines", SourceText.read(subject, List.of(ofWhole, plot.wish), work));
        String json = json(data);
        for (int index = closeUps.size() - 1;
                index >= 0 && json.getBytes(StandardCharsets.UTF_8).length > MOST_BYTES;
                index--) {
            closeUps.get(index).remove("charts");
            json = json(data);
        }
        return json;
    }

    private static String json(Object value) {
        return JSON.writeValueAsString(value).replace("<", "\\u003c");
    }

    private Map<String, Object> view(Findings.View view) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("path", path(view.path()));
        fields.put("charts", view.charts().stream().map(this::chart).toList());
        return fields;
    }

    private Map<String, Object> path(PathSketch sketch) {
        List<PathPoint> points = sketch.points;
        double grainMm = sketch.grainMm();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("grainMm", grainMm);
        fields.put("cubeMm", sketch.cubeMm);
        fields.put("showsShare", sketch.showsShare);
        fields.put(
                "points",
                coordinates(
                        points.stream()
                                .map(at -> new double[] {at.x(), at.y(), at.z()})
                                .toList(),
                        grainMm));
        fields.put(
                "colours",
                IntStream.range(0, points.size())
                        .mapToObj(index -> colour(sketch, index))
                        .toList());
        fields.put(
                "blocks", differences(points.size(), index -> points.get(index).block()));
        fields.put(
                "lines",
                differences(points.size(), index -> wanted(points.get(index).line())));
        fields.put(
                "programmed",
                sketch.programmed.stream().map(run -> coordinates(run, grainMm)).toList());
        return fields;
    }

    /** Of the stroke that ends on a point, or of its cube; -1 for a rapid. */
    private static Number colour(PathSketch sketch, int index) {
        PathPoint to = sketch.points.get(index);
        PathPoint from = sketch.cubeMm > 0 || index == 0 ? null : sketch.points.get(index - 1);
        double cutS = to.cutS() - (from == null ? 0 : from.cutS());
        double mean = (to.measure() - (from == null ? 0 : from.measure())) / cutS;
        if (cutS == 0) {
            return -1;
        }
        return sketch.showsShare ? BigDecimal.valueOf(Math.round(mean)) : rounded(mean, VALUE_DIGITS);
    }

    private static List<long[]> coordinates(List<double[]> points, double grainMm) {
        return IntStream.range(0, 3)
                .mapToObj(axis -> differences(points.size(), index -> points.get(index)[axis] / grainMm))
                .toList();
    }

    private static long[] differences(int count, IntToDoubleFunction value) {
        long[] differences = new long[count];
        long before = 0;
        for (int index = 0; index < count; index++) {
            differences[index] = Math.round(value.applyAsDouble(index)) - before;
            before += differences[index];
        }
        return differences;
    }

    private List<Number> mark(Marks.Mark mark) {
        return List.of(
                rounded(mark.x(), PLACE_DIGITS),
                rounded(mark.y(), PLACE_DIGITS),
                rounded(mark.z(), PLACE_DIGITS),
                rounded(subject.timeS(mark.tick()), PLACE_DIGITS),
                mark.block(),
                wanted(mark.line()));
    }

    private Map<String, Object> chart(Chart chart) {
        Chart.Across across = chart.across();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("id", chart.id());
        fields.put("title", chart.title());
        fields.put("caption", chart.caption());
        fields.put("across", List.of(across.name(), across.unit(), across.from(), across.to()));
        across.slices().ifPresent(slices -> {
            fields.put("sliceWidth", slices.width * across.factor());
            fields.put("blocks", differences(slices.count, slice -> slices.blocks[slice]));
            fields.put("lines", differences(slices.count, slice -> wanted(slices.lines[slice])));
        });
        fields.put("quantity", chart.quantity());
        fields.put("unit", chart.unit());
        fields.put("scale", chart.scale().name());
        fields.put(
                "series",
                chart.series().stream()
                        .map(series -> series(series, chart.scale()))
                        .toList());
        return fields;
    }

    private static Map<String, Object> series(Series series, Scale scale) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", series.name());
        fields.put("style", series.style().name());
        series.limit().ifPresent(limit -> fields.put("limit", limit));
        double peak = Stream.of(series.values(), series.least(), series.most())
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .map(Math::abs)
                .reduce(Double.MIN_NORMAL, Math::max);
        // Digits that no pixel shows would double the size.
        double grain = scale == Scale.LOGARITHMIC ? 0 : Math.pow(10, Math.floor(Math.log10(peak)) - 4);
        fields.put("values", numbers(series.values(), grain, VALUE_DIGITS));
        if (series.places().length > 0) {
            fields.put("places", numbers(series.places(), 0, PLACE_DIGITS));
        }
        if (!Arrays.equals(series.least(), series.most())) {
            fields.put("least", numbers(series.least(), grain, VALUE_DIGITS));
            fields.put("most", numbers(series.most(), grain, VALUE_DIGITS));
        }
        return fields;
    }

    private static List<@Nullable BigDecimal> numbers(double[] values, double grain, MathContext digits) {
        List<@Nullable BigDecimal> numbers = new ArrayList<>();
        for (double value : values) {
            numbers.add(
                    Double.isFinite(value)
                            ? rounded(grain > 0 ? Math.rint(value / grain) * grain : value, digits)
                            : null);
        }
        return numbers;
    }

    private static BigDecimal rounded(double value, MathContext digits) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(digits).stripTrailingZeros();
        return rounded.scale() < 0 ? rounded.setScale(0) : rounded;
    }

    private int wanted(int line) {
        if (line > 0 && line <= lastLine) {
            wish.lines.set(line);
        }
        return line;
    }
}
