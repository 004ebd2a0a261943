package dev.evenfeed.formats.nc;

import dev.evenfeed.core.Numbers;

/** Why a code is not read. */
final class Refusals {
    private Refusals() {}

    static String ofGCode(Line.Word word) {
        String meaning = switch (Numbers.exact(word.value())) {
            case "41", "42", "41.1", "42.1", "41.2", "42.2" ->
                "cutter compensation needs the tool's radius; post the path of the tool's centre";
            case "73", "74", "76", "77", "81", "82", "83", "84", "84.2", "84.3", "85", "86", "87", "88", "89" ->
                "it is a canned cycle; post it as single moves";
            case "27", "28", "28.1", "29", "30", "30.1" -> "it uses a reference position, which only the machine knows";
            case "53" -> "it moves in machine coordinates, whose origin only the machine knows";
            case "93" -> "it selects inverse-time feed; post with G94";
            case "95" -> "it selects feed per revolution; post with G94";
            case "32", "33", "33.1", "34", "63" -> "it cuts a thread in step with the spindle";
            case "31", "37", "38.2", "38.3", "38.4", "38.5" -> "a probing move ends where the probe touches";
            case "51" -> "it scales the path";
            case "51.1", "101" -> "it mirrors the path";
            case "68", "68.1", "68.2", "68.3", "53.1" -> "it rotates the coordinates";
            case "16", "12.1", "7.1", "107", "112" -> "it selects polar or cylindrical coordinates";
            case "12", "13" -> "it is a circular pocket cycle";
            case "7" -> "it makes X a diameter";
            case "43.1", "43.2", "45", "46", "47", "48" -> "it shifts the path by an offset";
            case "43.4", "43.5", "234", "254" -> "it needs the machine's kinematics";
            case "65", "66", "66.1" -> "it calls a macro";
            case "70", "71" ->
                "it selects inches or mm on some controls and a cycle on others; for units write G20 or G21";
            default -> "";
        };
        return word.text()
                + (meaning.isEmpty()
                        ? " is an unknown G code, and may change the path"
                        : " is not supported: " + meaning);
    }

    /** Most M codes are the machine builder's own; these change which lines run, or how they are read. */
    static void requireHarmless(Line line, Line.Word code) {
        if (!code.isWhole(0, Integer.MAX_VALUE)) {
            throw line.fault(code.text() + " is not an M code; their numbers are whole and not negative");
        }
        String meaning = switch ((int) code.value()) {
            case 96, 97, 98, 198 -> "it jumps, or calls a subprogram";
            case 99 -> "it returns from a subprogram, or repeats the program";
            case 72, 73 -> "it restores saved modes in LinuxCNC, and switches mirroring on some machines";
            default -> "";
        };
        if (!meaning.isEmpty()) {
            throw line.fault(code.text() + " is not supported: " + meaning);
        }
    }
}
