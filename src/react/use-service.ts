import { useMemo } from 'react';
import { getContainerToken } from '../container/token-helpers.js';
import type { Token } from '../container/tokens.js';
import { isType, missingTypeArgument } from '../reflection/type.js';
import { useContainer } from './service-container.js';

/** The value of a token, or of the type argument, from the nearest container. It stays the same from render to render. */
export function useService<T = unknown>(token: Token<T> = missingTypeArgument('useService')): NoInfer<T> {
  const container = useContainer('A component that calls useService');
  // One type may arrive as a new object in each render.
  return useMemo(() => container.get(token), [container, isType(token) ? getContainerToken(token) : token]);
}
