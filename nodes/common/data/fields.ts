import { exactDecimal } from './decimal';
import { isObject, type Json, type JsonObject } from './json';
import { fromEpochSeconds, parseTime } from './time';

const FLAGS = new Map<Json, boolean>([
	[true, true],
	['true', true],
	[1, true],
	['1', true],
	[false, false],
	['false', false],
	[0, false],
	['0', false],
]);

function asDecimal(value: Json): string | null {
	if (Number.isSafeInteger(value)) return String(value);
	const isScalar = typeof value === 'string' || typeof value === 'number';
	return isScalar ? exactDecimal(String(value).trim()) : null;
}

function asInteger(value: Json): string | null {
	const decimal = asDecimal(value);
	return decimal?.includes('.') ? null : decimal;
}

function asCount(value: Json): number | null {
	const count = Number(asInteger(value) ?? NaN);
	return Number.isSafeInteger(count) ? count : null;
}

const asText = (value: Json): string | null =>
	typeof value === 'string' ? value : asDecimal(value);

// PHP writes an empty object as [].
const asObject = (value: Json): Json | null =>
	isObject(value) || (Array.isArray(value) && value.length === 0) ? value : null;

const asList = (value: Json): Json[] | null => (Array.isArray(value) ? value : null);

function isFilled(value: Json | undefined): value is Exclude<Json, null> {
	return typeof value === 'string' ? value.trim() !== '' : value !== undefined && value !== null;
}

/**
 * Typed readers over one object of an untrusted body. None of them throws: a missing or blank
 * value is null, and a value of the wrong form is null with a warning that names its path.
 */
export class Fields {
	readonly json: JsonObject;
	readonly exists: boolean;

	constructor(
		value: Json | undefined,
		private readonly warnings: string[] = [],
		private readonly path = '',
	) {
		this.json = isObject(value) ? value : {};
		this.exists = this.json === value;
	}

	warn(warning: string): void {
		if (!this.warnings.includes(warning)) this.warnings.push(warning);
	}

	has(key: string): boolean {
		return isFilled(this.json[key]);
	}

	/** Adds a warning for each of these keys that is missing. */
	expect(...keys: string[]): this {
		for (const key of keys) {
			if (!this.has(key)) this.warn(`The field ${this.path}${key} is missing.`);
		}
		return this;
	}

	read<T>(key: string, form: string, convert: (value: Json) => T | null): T | null {
		const value = this.json[key];
		if (!isFilled(value)) return null;
		const result = convert(value);
		if (result === null) this.warn(`The field ${this.path}${key} could not be read as ${form}.`);
		return result;
	}

	at(key: string): Fields {
		const object = this.read(key, 'an object', asObject);
		return new Fields(object, this.warnings, `${this.path}${key}.`);
	}

	values(key: string): Json[] {
		return this.read(key, 'a list', asList) ?? [];
	}

	/** The objects of a list. */
	list(key: string): Fields[] {
		const path = `${this.path}${key}[].`;
		return this.values(key)
			.filter(isObject)
			.map((entry) => new Fields(entry, this.warnings, path));
	}

	first(key: string): Fields {
		return new Fields(this.values(key)[0], this.warnings, `${this.path}${key}[].`);
	}

	/** Text exactly as sent, or a number's digits. */
	text(key: string): string | null {
		return this.read(key, 'text', asText);
	}

	/** A string, or else null without a warning. It reads fields that only tell what a body is. */
	word(key: string): string | null {
		const value = this.json[key];
		return typeof value === 'string' && isFilled(value) ? value : null;
	}

	id(key: string): string | null {
		return this.read(key, 'an id', asText)?.trim() ?? null;
	}

	flag(key: string): boolean | null {
		return this.read(key, 'true or false', (value) => FLAGS.get(value) ?? null);
	}

	count(key: string): number | null {
		return this.read(key, 'a whole number', asCount);
	}

	/** The digits of a whole number of any size. */
	integer(key: string): string | null {
		return this.read(key, 'a whole number', asInteger);
	}

	decimal(key: string): string | null {
		return this.read(key, 'a number', asDecimal);
	}

	number(key: string): number | null {
		const decimal = this.decimal(key);
		return decimal === null ? null : Number(decimal);
	}

	time(key: string, zone?: string): string | null {
		return this.read(key, 'a time', (value) =>
			typeof value === 'string' ? parseTime(value.trim(), zone) : null,
		);
	}

	/** The date part of a time as the sender wrote it, which is the day in the sender's own zone. */
	day(key: string): string | null {
		const text = this.word(key)?.trim() ?? '';
		return parseTime(text, 'UTC') === null ? null : text.slice(0, 10);
	}

	/** Seconds since 1970, where 0 means "none". */
	epoch(key: string): string | null {
		if (this.count(key) === 0) return null;
		return this.read(key, 'a time', (value) => fromEpochSeconds(asCount(value) ?? NaN));
	}

	oneOf<T extends string>(key: string, choices: readonly T[]): T | null {
		return this.read(key, 'a known value', (value) => choices.find((c) => c === value) ?? null);
	}

	mapped<T>(key: string, table: ReadonlyMap<string, T>): T | null {
		return this.read(key, 'a known value', (value) => table.get(asText(value) ?? '') ?? null);
	}
}
