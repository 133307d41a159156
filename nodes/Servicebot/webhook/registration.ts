// The Register Webhook option. n8n runs its hooks when a trigger is published, changed or
// unpublished, and neither at a restart nor when a credential changes.
import { sleep, type IHookFunctions } from 'n8n-workflow';

import { explain } from '../../common/api/errors';
import { nodeTransport } from '../../common/api/transport';
import { fingerprint } from '../../common/data/fingerprint';
import { filled, type Form } from '../../common/data/json';
import { log, readAccess, readCredential, type CallingContext } from '../../common/host/context';
import { settingsOf } from '../../common/output/settings';
import { secretProblem } from '../../common/webhook/authenticate';
import { failUnlessLive } from '../../common/webhook/prepare';
import { provider } from '../provider';
import { ensureEndpoint, removeEndpoint } from './endpoints';

/** n8n tries to publish five times within 84 s. If our tries take longer, it hides our message. */
const REGISTRATION_TIMEOUT_MS = 10_000;
/**
 * n8n calls the same hook when a trigger is unpublished and when it is edited. After an edit it
 * publishes again within this time, so the removal waits, and no event is lost in between.
 */
const REMOVAL_DELAY_MS = 5_000;
/** Anyone can cause a 401 at the webhook, so a 401 makes us call Servicebot at most this often. */
const REPAIR_EVERY_MS = 60_000;

type NodeContext = CallingContext &
	Pick<IHookFunctions, 'getMode' | 'getNodeParameter' | 'getNodeWebhookUrl'>;

/** The production URL, or null in a test run. */
function productionUrl(context: NodeContext): string | null {
	const url = context.getNodeWebhookUrl('default') ?? '';
	// n8n ends a test run with the same hook and mode as an unpublishing. Only the URL differs.
	return context.getMode() === 'manual' || url.includes('/webhook-test/') ? null : url;
}

function managedUrl(context: NodeContext): string | null {
	return settingsOf(context).options.registerWebhook === true ? productionUrl(context) : null;
}

export const isManaged = (context: IHookFunctions): boolean => managedUrl(context) !== null;

/** The removals that have not begun yet, by URL. A publishing calls one off by deleting it here. */
const pendingRemovals = new Map<string, symbol>();
/** The latest change to each endpoint, by URL. The next change waits for it. */
const latestChanges = new Map<string, Promise<unknown>>();

/**
 * Runs the changes to one endpoint in turn, and resolves to the cause of a failure or to null.
 * Otherwise a removal under way could delete the endpoint that a publishing has just found in place.
 */
async function withLock(url: string, work: () => Promise<void>): Promise<string | null> {
	const done = Promise.resolve(latestChanges.get(url))
		.then(work)
		.then(() => null, explain);
	latestChanges.set(url, done);
	const failure = await done;
	if (latestChanges.get(url) === done) latestChanges.delete(url);
	return failure;
}

/** Adds or updates the endpoint. Resolves to the cause of a failure, or to null. */
async function add(context: NodeContext, url: string, credential: Form): Promise<string | null> {
	const { authentication, options } = settingsOf(context);
	const secret = authentication === 'secret' ? filled(credential.webhookSecret) : null;
	// The trigger refuses every delivery with such a secret, so a working endpoint must not get it.
	const unusable = secret === null ? null : secretProblem(secret);
	if (unusable !== null) return unusable;
	const access = { credential, transport: nodeTransport(context.helpers, REGISTRATION_TIMEOUT_MS) };
	const endpoint = {
		url: secret === null ? url : `${url}?secret=${secret}`,
		synchronous: secret === null && options.waitForWorkflow === true,
	};
	return await withLock(url, async () => await ensureEndpoint(access, endpoint));
}

/** The trigger is being published, so its endpoint stays, with or without the option. */
export function keepEndpoint(context: IHookFunctions): void {
	pendingRemovals.delete(productionUrl(context) ?? '');
}

export async function register(context: IHookFunctions): Promise<boolean> {
	const url = managedUrl(context);
	if (url === null) return true;
	const failure = await add(
		context,
		url,
		await readCredential(context, provider).catch(() => ({})),
	);
	if (failure !== null)
		failUnlessLive(context, `The endpoint could not be added to Servicebot. ${failure}`);
	return true;
}

async function removeUnlessKept(context: IHookFunctions, url: string): Promise<void> {
	const thisRemoval = Symbol();
	pendingRemovals.set(url, thisRemoval);
	const reading = readAccess(context, provider);
	await Promise.allSettled([reading, sleep(REMOVAL_DELAY_MS)]);
	if (pendingRemovals.get(url) !== thisRemoval) return;
	pendingRemovals.delete(url);
	const failure = await withLock(url, async () => await removeEndpoint(await reading, url));
	if (failure !== null)
		log(context, 'warn', `The endpoint is still in Servicebot: remove it there. ${failure}`);
}

/** Returns at once, because n8n answers 404 to every delivery for as long as this hook runs. */
export function unregister(context: IHookFunctions): boolean {
	const url = managedUrl(context);
	if (url !== null) void removeUnlessKept(context, url);
	return true;
}

const repairs = new Map<string, { secret: string; at: number }>();

/**
 * n8n tells a trigger nothing when its credential changes. So when a delivery is refused with a 401,
 * this gives Servicebot's endpoint the credential's present secret.
 */
export function followSecret(context: NodeContext, credential: Form): void {
	const url = managedUrl(context);
	if (url === null) return;
	const last = repairs.get(url);
	const secret = fingerprint(filled(credential.webhookSecret));
	if (last?.secret === secret && Date.now() - last.at < REPAIR_EVERY_MS) return;
	repairs.set(url, { secret, at: Date.now() });
	void add(context, url, credential).then((failure) =>
		log(
			context,
			'warn',
			failure === null
				? "Servicebot's endpoint now has the credential's Webhook Secret. After changing the secret, click Re-test endpoints there, so that no real event is refused first."
				: `Servicebot's endpoint could not be given the credential's Webhook Secret: edit its URL there. ${failure}`,
		),
	);
}
