package dev.evenfeed.core.baseline;

/**
 * u(s) along a toolpath in polynomial pieces. The arrays are never changed.
 *
 * <p>A piece is a polynomial in the distance from its start, lowest power first.
 */
final class PieceTable {
    final int termCount;
    final double[] startsMm;
    final double[] terms;

    /** Each block's first piece, then the number of pieces. */
    final int[] firstPieces;

    /** The numbers that define the pieces, with those that neighbours share counted once. */
    final long storedNumberCount;

    PieceTable(int termCount, double[] startsMm, double[] terms, int[] firstPieces, long storedNumberCount) {
        this.termCount = termCount;
        this.startsMm = startsMm;
        this.terms = terms;
        this.firstPieces = firstPieces;
        this.storedNumberCount = storedNumberCount;
    }
}
