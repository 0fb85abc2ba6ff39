// The lowest note of an elliptic drum, from the first zero of a radial Mathieu function: node examples/elliptic-drum.mjs
import { mathieuMc } from "scatterwave/special";

const [a, b] = [1, 0.5];
const focal = Math.sqrt(a * a - b * b);
const onRim = (k) => mathieuMc(1, 0, (k * focal) ** 2 / 4, Math.atanh(b / a));

// It lies between those of the circles of radius a and b.
let [low, high] = [2.405 / a, 2.405 / b];
while (high - low > 1e-12) {
  const middle = (low + high) / 2;
  if (onRim(middle) * onRim(low) > 0) low = middle;
  else high = middle;
}
console.log(`k = ${low.toFixed(10)}`);
