/**
 * From this version of the writing nodes on, a test in the editor only rehearses, a success is sure,
 * and `amount` is what moved.
 */
export const STRICT_VERSION = 1.2;
