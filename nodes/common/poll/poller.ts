// What a provider supplies to have a polling trigger. The rest of this folder deals with n8n.
import type { Access } from '../api/transport';
import type { Form, Json } from '../data/json';
import type { Delivery } from '../output/delivery';
import type { Settings } from '../output/settings';
import type { EventSource } from '../output/source';

/** The most events that one poll may give. */
export const MAX_BATCH = 1_000;

export interface PollInput {
	/** Its transport gives up at the poll's deadline. */
	access: Access;
	settings: Settings;
	/** The state that the last poll returned, or null before the first. It must not be changed. */
	state: Json;
	/** When n8n last saved the state, in milliseconds since 1970. */
	savedAt: number;
	/** When the checkpoint was last found erased, or null. Ids of earlier events must not recur. */
	erasedAt: number | null;
	/** Identifies this node, as the key of anything that is cached in the process. */
	nodeKey: string;
	/** The workflow's time zone, for dates that the user has typed without one. */
	timezone: string;
	/** Whether the poll may begin further work. Work that is under way has some seconds more. */
	hasTime(): boolean;
}

export interface PollResult {
	/** Oldest first. Finding the same event again must give the same id. */
	deliveries: Delivery[];
	/** Anyone who may read the workflow can read this and `undo`, so both hold only ids and hashes. */
	state: Json;
	/** What `rewind` needs in order to have these deliveries found again. */
	undo: Json;
	/** Whether the `undo` of the last batch also fits this state. */
	keepsUndo?: boolean;
	/** Whether losing `state` in a restart would do harm. Saving it costs an empty execution. */
	mustSave: boolean;
	/** For how long the poll kept the server busy, if that server is the user's own. */
	busyMs?: number;
	/** The error that kept a part from being read. The rest of the result still counts. */
	fault?: unknown;
}

export interface Poller extends EventSource {
	/** Throws for an option that cannot be read, so that publishing is refused. */
	checkOptions?(options: Form, timezone: string): void;
	/** A rejection is a fault too. It leaves the state as it was, and can fail the publishing. */
	read(input: PollInput): Promise<PollResult>;
	/** Gives a state from which `read` finds a batch again, since n8n may never have executed it. */
	rewind(state: Json, undo: Json): Json;
	/** The option that says where in the past to begin. Changing it can start a replay. */
	startOption?: string;
	/** Tells the user how to get the events that were missed after the checkpoint was erased. */
	refillAdvice: string;
	/** Gives the state from what the first release kept under the node's name, or null. */
	migrate?(nodeData: Form): Json;

	/**
	 * For a test in the editor: the newest event that has really happened, or none.
	 * @param reportBusy Takes the time for which a poll would keep the user's own server busy
	 */
	newest(
		access: Access,
		settings: Settings,
		reportBusy: (busyMs: number) => void,
	): Promise<Delivery[]>;
	samples(settings: Settings): Delivery[];
}
