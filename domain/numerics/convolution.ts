import { dot } from "./statistics.ts";

/** Entry `half + j` is the cosine or sine of `pi j / half`, for each power of two `half`. Grown on demand. */
let cosines = new Float64Array(0);
let sines = new Float64Array(0);

function prepareTwiddles(size: number): void {
  if (cosines.length >= size) return;
  cosines = new Float64Array(size);
  sines = new Float64Array(size);
  for (let half = 1; half < size; half *= 2) {
    for (let j = 0; j < half; j++) {
      cosines[half + j] = Math.cos((Math.PI * j) / half);
      sines[half + j] = Math.sin((Math.PI * j) / half);
    }
  }
}

/** The Fourier transform in place, left in bit-reversed order: a convolution never needs it sorted. */
function transform(re: Float64Array, im: Float64Array, cos: Float64Array, sin: Float64Array): void {
  for (let half = re.length >> 1; half >= 1; half >>= 1) {
    for (let start = 0; start < re.length; start += 2 * half) {
      for (let a = start, b = start + half, j = half; j < 2 * half; a++, b++, j++) {
        const x = re[a] - re[b];
        const y = im[a] - im[b];
        re[a] += re[b];
        im[a] += im[b];
        re[b] = x * cos[j] + y * sin[j];
        im[b] = y * cos[j] - x * sin[j];
      }
    }
  }
}

/** Undoes `transform`, but for a factor of the length. */
function transformBack(re: Float64Array, im: Float64Array, cos: Float64Array, sin: Float64Array): void {
  for (let half = 1; half < re.length; half *= 2) {
    for (let start = 0; start < re.length; start += 2 * half) {
      for (let a = start, b = start + half, j = half; j < 2 * half; a++, b++, j++) {
        const x = re[b] * cos[j] - im[b] * sin[j];
        const y = im[b] * cos[j] + re[b] * sin[j];
        re[b] = re[a] - x;
        im[b] = im[a] - y;
        re[a] += x;
        im[a] += y;
      }
    }
  }
}

/** The first `length` values of `sum_k a[k] b[t - k]`, in n log n time: it is half the imaginary part of (a + ib)^2. */
export function convolve(a: Float64Array, b: Float64Array, length: number): Float64Array {
  const [first, second] = [a.subarray(0, length), b.subarray(0, length)];
  // At equal norms, neither part drowns in the other's rounding.
  const balance = Math.sqrt(dot(first, first) / dot(second, second));
  if (balance === 0 || dot(second, second) === 0) return new Float64Array(length);
  const size = 2 ** Math.ceil(Math.log2(Math.max(length, first.length + second.length - 1)));
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  re.set(first);
  for (let t = 0; t < second.length; t++) im[t] = balance * second[t];
  prepareTwiddles(size);
  transform(re, im, cosines, sines);
  for (let i = 0; i < size; i++) {
    const x = re[i];
    re[i] = x * x - im[i] * im[i];
    im[i] *= 2 * x;
  }
  transformBack(re, im, cosines, sines);
  const factor = 1 / (2 * size * balance);
  for (let t = 0; t < length; t++) im[t] *= factor;
  return im.subarray(0, length);
}

/** The weights of `(1 - L)^d` at lags 0 to `length - 1`, and their derivatives by d. */
export function fractionalWeights(d: number, length: number): { weights: Float64Array; slopes: Float64Array } {
  const weights = new Float64Array(length);
  const slopes = new Float64Array(length);
  weights[0] = 1;
  for (let k = 1; k < length; k++) {
    const ratio = (k - 1 - d) / k;
    weights[k] = weights[k - 1] * ratio;
    slopes[k] = slopes[k - 1] * ratio - weights[k - 1] / k;
  }
  return { weights, slopes };
}
