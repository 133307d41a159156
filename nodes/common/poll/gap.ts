// Another node that writes the workflow's static data, such as n8n's RSS Feed Trigger, can erase a
// poller's checkpoint in the database. The poller only finds out after a restart. It then starts
// anew, and fails one execution to say that events may be missing.
import { NodeOperationError, type IPollFunctions } from 'n8n-workflow';

import { isRestart } from '../host/context';
import type { PollLease } from './lease';
import type { Poller } from './poller';

/** Publishing always saves a checkpoint. So only the poll that publishing runs may find none. */
export function expectsCheckpoint(context: IPollFunctions, lease: PollLease): boolean {
	return isRestart(context) || !lease.isActivation;
}

export function gapError(
	context: IPollFunctions,
	poller: Poller,
	erasedAt: number,
): NodeOperationError {
	const time = `${new Date(erasedAt).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
	return new NodeOperationError(
		context.getNode(),
		`This trigger found its memory erased at ${time}, and has started anew. Events from while n8n was stopped before then are missing. ${poller.refillAdvice}`,
		{
			description:
				"Usually another node has overwritten the workflow's static data, such as a polling trigger that is not of this pack, or a Code node. Move that node to a workflow of its own. If the workflow was only just imported and published from the command line, nothing is missing. This execution needs no retry.",
		},
	);
}
