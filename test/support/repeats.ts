/** How often a test repeats itself: `usual` for every change, and `thorough` in .ci/scheduled. */
export const repeats = (usual, thorough) => (process.env.THOROUGH ? thorough : usual);
