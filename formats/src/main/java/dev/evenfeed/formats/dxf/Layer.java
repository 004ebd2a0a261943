package dev.evenfeed.formats.dxf;

/** A layer, whether the filter selects it, and whether the drawing has it switched off or frozen. */
record Layer(String name, boolean selected, boolean hidden) {
    static final String DEFAULT_NAME = "0";

    /** Inside a block, what is on layer 0 takes the layer of the INSERT. */
    Layer within(Layer ofInsert) {
        return name.equals(DEFAULT_NAME) ? ofInsert : this;
    }
}
