import 'reflect-metadata';
import { Controller, Get, Inject, Injectable, Module, Param, Scope } from '@nestjs/common';
import { NestFactory, REQUEST } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyRequest } from 'fastify';
import { addHooks } from './middleware.js';
import { Profile, Users } from './services.js';

@Injectable({ scope: Scope.REQUEST })
class RequestProfile extends Profile {
  constructor(@Inject(Users) users: Users, @Inject(REQUEST) request: FastifyRequest) {
    super(users, request);
  }
}

@Controller()
class UsersController {
  constructor(@Inject(RequestProfile) private profile: RequestProfile) {}

  @Get('/users/:id')
  show(@Param('id') id: string): object {
    return this.profile.of(Number(id));
  }
}

@Module({ providers: [Users, RequestProfile], controllers: [UsersController] })
class Root {}

const adapter = new FastifyAdapter();
addHooks(adapter.getInstance());
const app = await NestFactory.create(Root, adapter, { logger: false });
await app.listen(0, '127.0.0.1');
process.send!(app.getHttpServer().address().port);
