// Points, directions, and where a shape is put.
import { z } from "zod";
import { angleBetween, coordinate } from "../core/quantities.js";
import { rangeOf } from "../core/range.js";
import { expected, fields, finiteNumber } from "../core/schema.js";

const vectorOf = <Item extends z.ZodType>(item: Item, what: string) =>
  z.array(item, expected(what)).min(2, expected(what)).max(3, expected(what)).readonly();
export const point = vectorOf(coordinate, "a point, [x, y, z] or [x, y]");
export const vector = vectorOf(finiteNumber, "a direction, [x, y, z] or [x, y]");
export const azimuth = angleBetween(-360, 360);
/** Along one axis of a grid. */
export const gridLine = rangeOf(coordinate).default([0]);

export const placeKeys = {
  center: point.optional(),
  orientation: fields({
    alpha: azimuth.default(0),
    beta: angleBetween(0, 180).default(0),
    gamma: azimuth.default(0),
  }).optional(),
};
