import { STATUS_CODES } from 'node:http';

/** Throw it from an action or middleware to answer with its status and `{ message }`. */
export class HttpError extends Error {
  /** Tells Express error middleware that the message is meant for the client. */
  readonly expose = true;
  /** The same as `status`. Express middleware reads either. */
  readonly statusCode: number;

  constructor(
    message: string | undefined,
    /** The status of the response. */
    readonly status: number,
    options?: ErrorOptions,
  ) {
    super(message ?? STATUS_CODES[status], options);
    if (!isErrorStatus(status)) throw new RangeError(`An HttpError needs a status from 300 to 599, not ${status}.`);
    this.name = new.target.name;
    this.statusCode = status;
  }
}

export function isErrorStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 300 && (status as number) <= 599;
}

function withStatus(status: number): new (message?: string, options?: ErrorOptions) => HttpError {
  return class extends HttpError {
    constructor(message?: string, options?: ErrorOptions) {
      super(message, status, options);
    }
  };
}

/** Answers 400. */
export class HttpBadRequestError extends withStatus(400) {}
/** Answers 401. */
export class HttpUnauthorizedError extends withStatus(401) {}
/** Answers 403. */
export class HttpAccessDeniedError extends withStatus(403) {}
/** Answers 404. */
export class HttpNotFoundError extends withStatus(404) {}
/** Answers 405. */
export class HttpMethodNotAllowedError extends withStatus(405) {}
/** Answers 406. */
export class HttpNotAcceptableError extends withStatus(406) {}
/** Answers 408. */
export class HttpTimeoutError extends withStatus(408) {}
/** Answers 409. */
export class HttpConflictError extends withStatus(409) {}
/** Answers 410. */
export class HttpGoneError extends withStatus(410) {}
/** Answers 413. */
export class HttpPayloadTooLargeError extends withStatus(413) {}
/** Answers 415. */
export class HttpUnsupportedMediaTypeError extends withStatus(415) {}
/** Answers 422. */
export class HttpUnprocessableEntityError extends withStatus(422) {}
/** Answers 429. */
export class HttpTooManyRequestsError extends withStatus(429) {}
/** Answers 500, with its message. */
export class HttpInternalServerError extends withStatus(500) {}
/** Answers 501. */
export class HttpNotImplementedError extends withStatus(501) {}
/** Answers 503. */
export class HttpServiceUnavailableError extends withStatus(503) {}

/** One thing that is wrong with a request's input. */
export interface HttpInputIssue {
  /** The parameter or property, such as `address.zip`. Empty for a body or query as a whole. */
  readonly path: string;
  /** The rule that was broken, for programs. */
  readonly code: string;
  /** The same, for people. */
  readonly message: string;
}

/** Answers 400 with `{ message, errors }`. It is what input that does not fit an action's parameters causes. */
export class HttpValidationError extends HttpBadRequestError {
  constructor(
    /** Each thing that is wrong. */
    readonly errors: readonly HttpInputIssue[],
  ) {
    super('The request is not valid');
  }
}

/** For input that cannot even be parsed. */
export function malformed(message: string): HttpValidationError {
  return new HttpValidationError([{ path: '', code: 'malformed', message }]);
}
