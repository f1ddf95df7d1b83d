/**
 * Recorded with every result, and part of the key under which it is reused.
 * Raise it with any change that alters computed numbers.
 */
export const ENGINE_VERSION = "2";
