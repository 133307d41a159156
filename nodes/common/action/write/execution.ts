// What n8n tells a node about the execution that it runs in, as far as a write depends on it.
import type { IExecuteFunctions } from 'n8n-workflow';

import { isObject } from '../../data/json';

export interface Execution {
	id: string;
	/** The same for an execution and all its retries, even after a crash. Null if n8n does not tell. */
	origin: string | null;
	/** When the first try began, in milliseconds. */
	startedAt: number;
	/** Whether this is a retry of a whole execution. Retry On Fail stays within one execution. */
	isRetry: boolean;
	/** Whether a person started it in the editor, or started the workflow that called it. */
	isTest: boolean;
	/** The execution that called this sub-workflow. n8n does not tell whether that one is a retry. */
	caller: string | null;
	/** Whether the node is an AI agent's tool. Each call of the model is then a run of its own. */
	isTool: boolean;
}

const TEST_MODES: unknown[] = ['manual', 'evaluation'];
const MANUAL_TRIGGER = 'n8n-nodes-base.manualTrigger';

/**
 * A sub-workflow has the mode `integrated`, whoever started its caller. n8n notes the first
 * caller's mode on the context, outside its published interface, unless the caller is an agent's
 * workflow tool. There only a Manual Trigger gives a test away.
 */
function isCalledByTest(context: IExecuteFunctions): boolean {
	const internals: unknown = Reflect.get(context, 'additionalData');
	const rootMode = isObject(internals) ? internals.rootExecutionMode : undefined;
	if (rootMode !== undefined && rootMode !== 'integrated') return TEST_MODES.includes(rootMode);
	const inherited = context.getExecutionContext?.();
	return inherited?.source === 'integrated' && inherited.triggerNode?.type === MANUAL_TRIGGER;
}

export function executionOf(context: IExecuteFunctions): Execution {
	const id = context.getExecutionId();
	const mode = context.getMode();
	// A retry inherits this from its first try. Older releases of n8n lack it, or lose it in a crash.
	const first = context.getExecutionContext?.();
	const isRetry = mode === 'retry';
	const isOriginLost = isRetry && (first === undefined || first.source === 'retry');
	const isSubWorkflow = mode === 'integrated' || first?.source === 'integrated';
	return {
		id,
		origin: isOriginLost ? null : String(first?.establishedAt ?? id),
		startedAt: first?.establishedAt ?? Infinity,
		isRetry,
		isTest:
			TEST_MODES.includes(mode) || TEST_MODES.includes(first?.source) || isCalledByTest(context),
		caller: isSubWorkflow ? (first?.parentExecutionId ?? id) : null,
		// `isToolExecution()` is false whenever the engine runs the tool, so the type decides.
		isTool: context.getNode().type.endsWith('Tool'),
	};
}
