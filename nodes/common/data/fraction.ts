// Exact fractions, for sums that must be rounded only once.

export interface Fraction {
	readonly numerator: bigint;
	/** Always above 0. */
	readonly denominator: bigint;
}

export const ZERO: Fraction = { numerator: 0n, denominator: 1n };

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
	return b === 0n ? a : greatestCommonDivisor(b, a % b);
}

/** The sum has the least common denominator, so a long sum does not grow longer denominators. */
export function plus(a: Fraction, b: Fraction): Fraction {
	const divisor = greatestCommonDivisor(a.denominator, b.denominator);
	return {
		numerator: a.numerator * (b.denominator / divisor) + b.numerator * (a.denominator / divisor),
		denominator: (a.denominator / divisor) * b.denominator,
	};
}

/** For sorting: the larger fraction comes first. */
export function largestFirst(a: Fraction, b: Fraction): number {
	return Math.sign(Number(b.numerator * a.denominator - a.numerator * b.denominator));
}

/** The nearest whole number to a fraction that is not negative. A half is rounded up. */
export function roundHalfUp({ numerator, denominator }: Fraction): bigint {
	return (2n * numerator + denominator) / (2n * denominator);
}
