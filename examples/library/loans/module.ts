import { provide } from 'mortise';
import { createModuleClass } from 'mortise/app';
import { SystemClock, type Clock } from './clock.js';
import { LoansConfig } from './config.js';
import { LoansController } from './controller.js';
import { Lending } from './lending.js';
import { SqlLoans } from './sql-loans.js';

export class LoansModule extends createModuleClass({
  name: 'loans',
  config: LoansConfig,
  controllers: [LoansController],
  providers: [provide<Clock>(SystemClock), { provide: SqlLoans, scope: 'http' }, { provide: Lending, scope: 'http' }],
}) {}
