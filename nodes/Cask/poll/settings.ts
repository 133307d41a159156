import type { Access } from '../../common/api/transport';
import { fingerprint } from '../../common/data/fingerprint';
import { filled } from '../../common/data/json';
import { readWhole } from '../../common/input/numbers';
import { isEmpty } from '../../common/input/value';
import { isInMode, isSelected } from '../../common/output/select';
import type { Settings } from '../../common/output/settings';
import { isTestChain } from '../api/chains';
import { deploymentOf, type Deployment } from '../api/deployment';
import { eventSource } from '../events';

export const DEFAULT_RANGE = 2_000;

export interface Source {
	deployment: Deployment;
	/** Tells one RPC URL from another, and is too short to give its key away. */
	urlHash: string;
	events: string[];
	confirmations: number | null;
	startBlock: number | null;
	maxRange: number;
}

/** 48 bits: short enough to store many, and long enough that two do not collide by chance. */
export const shortHash = (text: string): string => fingerprint(text).slice(0, 12);

const blocks = (value: unknown, field: string): number | null =>
	isEmpty(value) ? null : readWhole(value, field, 0);

/** What the node's credential and options say is to be read. */
export function sourceOf(access: Access, settings: Settings): Source {
	const deployment = deploymentOf(access);
	const inMode = isInMode(isTestChain(deployment.chainId), settings);
	const { confirmations, startBlock, maxBlockRange } = settings.options;
	return {
		deployment,
		urlHash: shortHash(filled(access.credential.rpcUrl)).slice(0, 6),
		events: [...eventSource.events.keys()].filter(
			(name) => inMode && isSelected(eventSource, { event: name, name }, settings),
		),
		confirmations: blocks(confirmations, 'Confirmations'),
		// The option appears with the value 0, which is no reason to read a whole chain.
		startBlock: blocks(startBlock, 'Start Block') || null,
		maxRange: blocks(maxBlockRange, 'Max Block Range') || DEFAULT_RANGE,
	};
}
