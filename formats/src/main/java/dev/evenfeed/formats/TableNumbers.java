package dev.evenfeed.formats;

import static dev.evenfeed.formats.FormatException.quote;

import java.util.List;
import java.util.regex.Pattern;

/** Reads a table's numbers with a decimal point or a decimal comma, and refuses those that could mean two things. */
final class TableNumbers {
    private static final Pattern NUMBER = Pattern.compile(Quantity.NUMBER);
    private static final Pattern MAY_BE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final boolean decimalPoint;
    private final boolean decimalComma;

    /** Learns the decimal mark from the cells in which it cannot be a thousands separator. */
    TableNumbers(List<String> cells, char separator) {
        List<String> telling = cells.stream()
                .map(Quantity::normalize)
                .filter(cell ->
                        isNumber(cell) && !MAY_BE_THOUSANDS.matcher(cell).matches())
                .toList();
        decimalComma = telling.stream().anyMatch(cell -> cell.contains(","));
        decimalPoint = telling.stream().anyMatch(cell -> cell.contains(".")) || (separator == ',' && !decimalComma);
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(Quantity.normalize(cell).replace(',', '.')).matches();
    }

    /** Returns the cell's value in mm and seconds. */
    double read(long line, TableHeader.Column column, String cell) {
        String number = Quantity.normalize(cell);
        if (number.isEmpty()) {
            throw new FormatException(line, "the column " + quote(column.title()) + " has no value");
        }
        if (!isNumber(number)) {
            throw error(line, column, cell, "is not a plain number");
        }
        boolean comma = number.contains(",");
        if (comma && decimalComma && decimalPoint) {
            throw error(line, column, cell, "has a decimal comma, but other numbers have a decimal point");
        }
        if (comma ? !decimalComma : number.contains(".") && !decimalPoint) {
            throw error(line, column, cell, "may hold a thousands separator; remove it, or add a fourth decimal");
        }
        return column.unit().orElseThrow().convert(number.replace(',', '.'));
    }

    private static FormatException error(long line, TableHeader.Column column, String cell, String reason) {
        return new FormatException(
                line, quote(cell.strip()) + " in the column " + quote(column.title()) + " " + reason);
    }
}
