package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.FormatException.quote;

/** An INSERT: a block, placed once or in rows and columns. */
record Insert(Drawing.Definition block, Placement array, Placement cell, int columns, int rows, Vector spacing) {
    static Insert read(Entity entity, Drawing drawing) {
        Drawing.Definition block = drawing.blockOf(entity);
        String name = quote(entity.name(2));
        if (drawing.isClipped(entity)) {
            throw entity.error("the block " + name + " is clipped, which is not supported; explode and trim it");
        }
        if (block.external()) {
            throw entity.error("the block " + name + " refers to another file; bind it into the drawing");
        }
        double xScale = entity.number(41, 1);
        double yScale = entity.number(42, 1);
        if (xScale == 0 || yScale == 0) {
            throw entity.error("the block " + name + " has a scale of 0");
        }
        // The spacing of an array turns with it, but is not scaled.
        Placement array = Placement.objectCoordinates(entity)
                .afterShift(entity.point(10, Vector.ZERO))
                .after(Placement.rotation(entity.number(50, 0)));
        Placement cell = Placement.scaling(xScale, yScale, entity.number(43, 1))
                .afterShift(block.base().times(-1));
        Vector spacing = new Vector(entity.number(44, 0), entity.number(45, 0), 0);
        int columns = spacing.x() == 0 ? 1 : Math.max(1, entity.wholeNumber(70, 1));
        int rows = spacing.y() == 0 ? 1 : Math.max(1, entity.wholeNumber(71, 1));
        return new Insert(block, array, cell, columns, rows, spacing);
    }

    Placement placement(int column, int row) {
        return array.afterShift(new Vector(column * spacing.x(), row * spacing.y(), 0))
                .after(cell);
    }
}
