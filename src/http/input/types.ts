/** Names a query field or a header, where the parameter's own name will not do. */
interface HttpInputOptions {
  /** The name in the request. */
  name?: string;
}

/** An action's parameter that is the request's JSON or form body, converted to `T` and validated. */
export type HttpBody<T> = T;

/** An action's parameter that is the query field of the same name, converted to `T` and validated. */
export type HttpQuery<T, _Options extends HttpInputOptions = {}> = T;

/** An action's parameter that is the whole query, converted to `T` and validated. */
export type HttpQueries<T> = T;

/** An action's parameter that is a header, converted to `T` and validated. `userAgent` reads `User-Agent`. */
export type HttpHeader<T, _Options extends HttpInputOptions = {}> = T;
