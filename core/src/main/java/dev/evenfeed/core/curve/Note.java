package dev.evenfeed.core.curve;

/**
 * Words of a program that do not change the path, such as {@code S12000 M3}, kept with the block they stand beside.
 *
 * @param sourceLine the line that they come from, counted from 1; 0 if it is not known
 * @param words the words as text
 * @param afterMove whether they take effect after the block's move, and not before it
 */
public record Note(int sourceLine, String words, boolean afterMove) {}
