// How many blocks a node gives at once. It is found by halving the gap between what the node has
// answered and what it has declined, which needs no knowledge of its wording.

/** It is stored in the cursor as it stands, so its keys must keep their names. */
export type Width = {
	/** The widest range that was answered, or 0. */
	fits: number;
	/** The narrowest range that failed. */
	fails: number | null;
	/** Whether that failure took a timeout, so that an exact limit is not worth seeking. */
	isSlow: boolean;
	/** After how many more ranges `fails` is tried again: it may have failed for another reason. */
	retryIn: number;
};

export const UNKNOWN_WIDTH: Width = { fits: 0, fails: null, isSlow: false, retryIn: 0 };

const FIRST_RETRY = 8;
const LATER_RETRY = 40;

/** The range that is expected to work. */
export function usualRange({ fits, fails, isSlow }: Width, max: number): number {
	if (fails === null) return max;
	const guess = isSlow ? fits || fails / 4 : (fits + fails) / 2;
	return Math.min(max, Math.max(Math.floor(guess), 1));
}

export function nextRange(width: Width, max: number): number {
	const isRetry = width.fails !== null && width.retryIn === 0;
	return isRetry ? Math.min(width.fails ?? max, max) : usualRange(width, max);
}

export function answered(width: Width, blocks: number): Width {
	const fits = Math.max(width.fits, blocks);
	if (width.fails === null || blocks >= width.fails) return { ...UNKNOWN_WIDTH, fits };
	return { ...width, fits, retryIn: Math.max(width.retryIn - 1, 0) };
}

export function failed({ fits, fails }: Width, blocks: number, isSlow: boolean): Width {
	return {
		fits: fits < blocks ? fits : 0,
		fails: blocks,
		isSlow,
		retryIn: blocks === fails ? LATER_RETRY : FIRST_RETRY,
	};
}
