import { PackError } from '../api/errors';

/** The input or the record rules the operation out. The message is safe to show. */
export class ActionError extends PackError {}

/** The provider turned a write down without acting on it, so it may be sent again. */
export class Refused extends ActionError {}

/** The provider tried and failed, as with a declined card. Retry On Fail does not try again. */
export class Declined extends Refused {}

/** A write left, and nothing shows what became of it. */
export class Unconfirmed extends ActionError {}
