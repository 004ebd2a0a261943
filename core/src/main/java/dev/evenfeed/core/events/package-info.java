/**
 * What a program asks of the machine beside its motion. In go a toolpath's notes, and out come events at their ticks.
 *
 * <p>Read {@link dev.evenfeed.core.events.Events} first. {@code WaitRule} says which notes wait, and {@code ProfileClock}
 * when the tool is at their place. {@link dev.evenfeed.core.events.Restart} leaves out the first lines, and {@code
 * MachineState} gives again what they had set.
 */
@NullMarked
package dev.evenfeed.core.events;

import org.jspecify.annotations.NullMarked;
