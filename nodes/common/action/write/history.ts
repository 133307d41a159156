// Finds the state of one write: in the execution's log first, and then in n8n's store.
import type { IExecuteFunctions } from 'n8n-workflow';

import type { Execution } from './execution';
import type { Attempt } from './identity';
import {
	callerKeys,
	executionKeys,
	writeKeyKeys,
	writeKeyPreview,
	type ExecutionKeys,
	type Keys,
} from './keys';
import { lookUpKeys, reserveKeys, type Lookup, type Reservation } from './keyStore';
import type { WriteLog } from './log';
import { stateOfItem, stateOfRecord } from './logged';
import { mayBeEarlierWrite, NEW, type Known, type WriteState } from './state';

/** The write is noted as in doubt, in the log and in the store, and may now be sent. */
export interface Reserved extends Pick<Reservation, 'leaveOpen' | 'release'> {
	state: 'reserved';
	confirm(): Promise<void>;
}

const NO_ORIGIN =
	'This n8n does not tell which execution a retry belongs to, so the node cannot know what was sent before. Start a new execution for what is missing.';

const firstKnown = (states: WriteState[]): WriteState =>
	states.find(({ state }) => state !== 'new') ?? NEW;

const namesOf = (keys: Keys[]): string[] => keys.flatMap(({ all }) => all);

export class History {
	/** Outside a retry, a known key is that of another execution of the same millisecond. */
	private readonly hasUnloggedTries: boolean;

	private readonly ofCaller: Keys[];

	constructor(
		private readonly context: IExecuteFunctions,
		private readonly execution: Execution,
		private readonly log: WriteLog,
		private readonly attempt: Attempt,
		private readonly stateByPosition: () => Promise<WriteState>,
	) {
		this.hasUnloggedTries = execution.isRetry || log.hasLostTrack;
		this.ofCaller = execution.caller === null ? [] : [callerKeys(execution.caller, attempt)];
	}

	/** Which of the node's writes to the record this would be, and which of those equal to it. */
	private numbers(): { nth: number; nthEqual: number } {
		const { record, action, source } = this.attempt;
		const sent = this.log.sentTo(record);
		const equal = sent.filter((entry) => entry.action === action && entry.source === source.print);
		return { nth: sent.length + 1, nthEqual: equal.length + 1 };
	}

	private ofExecution(): ExecutionKeys {
		const { origin, id } = this.execution;
		return executionKeys(origin ?? id, this.attempt, this.numbers(), this.hasUnloggedTries);
	}

	/** The log takes up a retry's old writes, so that its new ones get the numbers after them. */
	private stateOfEarlierTry(lookup: Lookup): WriteState {
		const state = this.hasUnloggedTries ? this.ofExecution().stateOf(lookup) : NEW;
		if (state.state === 'made') this.log.note(this.attempt, { status: 'made' });
		if (state.state === 'inDoubt' && state.sentBy === 'earlierTry') {
			this.log.note(this.attempt, { status: 'inDoubt', nth: state.nth });
		}
		return state;
	}

	/** What is known of this very write comes first, and then what speaks against any write. */
	private async find(named: Keys[], ask: () => Promise<Lookup>): Promise<WriteState> {
		const logged = stateOfItem(this.log, this.execution, this.attempt);
		if (logged.state !== 'new') return logged;
		const byPosition = await this.stateByPosition();
		if (byPosition.state === 'made') return byPosition;

		const lookup = await ask();
		const tried = this.stateOfEarlierTry(lookup);
		const isThisWrite = tried.state === 'made' || (tried.state === 'inDoubt' && tried.sentBy);
		if (isThisWrite) return tried;
		const byWriteKey = firstKnown(named.map((keys) => keys.stateOf(lookup)));
		if (byWriteKey.state === 'made') return byWriteKey;
		// The other write that has the Write Key may be this one, as an earlier try worded it.
		return firstKnown([
			tried,
			byPosition,
			this.execution.origin === null ? mayBeEarlierWrite(NO_ORIGIN) : NEW,
			byWriteKey,
			stateOfRecord(this.log, this.attempt),
			...this.ofCaller.map((keys) => keys.stateOf(lookup)),
		]);
	}

	private async lookUp(named: Keys[]): Promise<WriteState> {
		const own = this.hasUnloggedTries ? [this.ofExecution()] : [];
		const keys = namesOf([...own, ...named, ...this.ofCaller]);
		return await this.find(named, () => lookUpKeys(this.context, keys));
	}

	/** For a write that is not going to be sent. */
	async state(writeKey: string | null): Promise<WriteState> {
		return await this.lookUp(writeKey === null ? [] : [writeKeyKeys(writeKey, this.attempt)]);
	}

	/** As `state`, and sure to use up no Write Key. It misses one that format version 2 stored. */
	async preview(writeKey: string | null): Promise<WriteState> {
		return await this.lookUp(writeKey === null ? [] : [writeKeyPreview(writeKey, this.attempt)]);
	}

	/** As `preview`, for an error's message. Null where only a failing store knows the earlier tries. */
	async stateAfterFailure(writeKey: string | null): Promise<WriteState | null> {
		try {
			return await this.preview(writeKey);
		} catch {
			const isLogWhole = !this.hasUnloggedTries && this.execution.caller === null;
			return isLogWhole ? stateOfRecord(this.log, this.attempt) : null;
		}
	}

	/** Reserves a new write. Of any other it tells the state. */
	async reserve(writeKey: string | null): Promise<Reserved | Known> {
		const own = this.ofExecution();
		const named = writeKey === null ? [] : [writeKeyKeys(writeKey, this.attempt)];
		const contested = named[0] ?? (this.execution.isRetry ? own : null);
		const keys = [own, ...named, ...this.ofCaller];

		let reserving: Promise<Reservation> | undefined;
		const reservation = (): Promise<Reservation> =>
			(reserving ??= reserveKeys(this.context, namesOf(keys), contested?.decisive ?? null));
		const state = await this.find(named, async () => (await reservation()).lookup);
		if (state.state !== 'new') {
			await (await reserving)?.release();
			return state;
		}

		const { confirm, leaveOpen, lookup, release } = await reservation();
		// A failing store has kept this number for a write that was never sent. After a crash, that
		// one must not be taken for made because the record shows this one.
		if (lookup(own.decisive) !== null) {
			await reserveKeys(this.context, [own.numberUnsure], null).catch(async (error: unknown) => {
				await release();
				throw error;
			});
		}
		this.log.note(this.attempt, { status: 'inDoubt', nth: this.numbers().nth });
		const temporary = keys.flatMap((each) => each.temporary ?? []);
		return { state: 'reserved', leaveOpen, release, confirm: () => confirm(temporary) };
	}
}
