// Packs what is remembered of a stream's records into a short text, since n8n saves the whole of
// the static data with every execution. The packed form is a stored format.
import { hash } from 'crypto';

/** What a detector remembers of one record: whole numbers from 0 to 2^53, with its own meaning. */
export type LastSeen = readonly number[];
/** Tells an event from others of its kind on the same record. The event's id ends with it. */
export type Occurrence = readonly number[];

/** One detector's state of one record. */
export interface RecordState {
	lastSeen: LastSeen;
	/** The events that were detected and have not come out yet. */
	pending: readonly Occurrence[];
}

/** One detector's state of all records, by their keys. */
export type RecordStates = Map<number, RecordState>;

export const UNSEEN_RECORD: RecordState = { lastSeen: [], pending: [] };

/** 52 bits of a hash. Among 500,000 records, a new one takes another's key once in 9 billion. */
export const keyOf = (text: string): number => parseInt(hash('sha256', text).slice(0, 13), 16);

export const areEqual = (a: readonly number[], b: readonly number[]): boolean =>
	a.length === b.length && a.every((value, index) => value === b[index]);

/** The same state, with those of the events added that are not pending yet. */
export function withPending(state: RecordState, events: readonly Occurrence[]): RecordState {
	const added = events.filter((event) => !state.pending.some((known) => areEqual(known, event)));
	return { lastSeen: state.lastSeen, pending: [...state.pending, ...added] };
}

// The text is Base64 of a row of numbers, each written with 7 bits to a byte. Records come in the
// order of their keys. Each has the distance from the previous key, and then one state for each
// detector. A state begins with a header:
//   0          The detector has no state of this record.
//   1 to 32    The only last-seen value is the header less 1, and nothing is pending.
//   33 and up  33 + twice the count of the values that follow, + 1 if pending events follow them.
const LONG_HEADER = 33;
const SHORT_STATES: RecordState[] = Array.from({ length: LONG_HEADER - 1 }, (_, value) => ({
	lastSeen: [value],
	pending: [],
}));

export function pack(detectors: RecordStates[]): string {
	const bytes: number[] = [];
	function write(number: number): void {
		for (; number >= 128; number = Math.floor(number / 128)) bytes.push(128 + (number % 128));
		bytes.push(number);
	}
	function writeState({ lastSeen, pending }: RecordState): void {
		const onlyValue = lastSeen.length === 1 ? lastSeen[0] : undefined;
		const hasPending = pending.length > 0;
		if (onlyValue !== undefined && onlyValue < SHORT_STATES.length && !hasPending) {
			return write(1 + onlyValue);
		}
		write(LONG_HEADER + lastSeen.length * 2 + (hasPending ? 1 : 0));
		lastSeen.forEach(write);
		if (hasPending) write(pending.length);
		for (const occurrence of pending) {
			write(occurrence.length);
			occurrence.forEach(write);
		}
	}
	const keys = Float64Array.from(new Set(detectors.flatMap((states) => [...states.keys()])));
	let previousKey = 0;
	for (const key of keys.sort()) {
		write(key - previousKey);
		previousKey = key;
		for (const states of detectors) {
			const state = states.get(key);
			if (state) writeState(state);
			else write(0);
		}
	}
	return Buffer.from(bytes).toString('base64');
}

/** Null if the text was cut or changed. */
export function unpack(text: string, detectorCount: number): RecordStates[] | null {
	const bytes = Buffer.from(text, 'base64');
	let position = 0;
	function read(): number {
		let number = 0;
		for (let unit = 1; ; unit *= 128) {
			const byte = bytes[position++] ?? 0;
			number += (byte % 128) * unit;
			if (byte < 128) return number;
		}
	}
	/** Stops at the end of the bytes, since a damaged text can claim any length. */
	function readList<T>(length: number, readOne: () => T): T[] {
		const list: T[] = [];
		while (list.length < length && position <= bytes.length) list.push(readOne());
		return list;
	}
	const readOccurrence = (): Occurrence => readList(read(), read);
	function readLongState(header: number): RecordState {
		const lastSeen = readList(Math.floor((header - LONG_HEADER) / 2), read);
		const hasPending = (header - LONG_HEADER) % 2 === 1;
		return { lastSeen, pending: hasPending ? readList(read(), readOccurrence) : [] };
	}
	const detectors = Array.from({ length: detectorCount }, (): RecordStates => new Map());
	let key = 0;
	while (position < bytes.length) {
		key += read();
		for (const states of detectors) {
			const header = read();
			if (header > 0) states.set(key, SHORT_STATES[header - 1] ?? readLongState(header));
		}
	}
	return position === bytes.length ? detectors : null;
}
