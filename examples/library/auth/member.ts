/** Who is making the request. */
export class Member {
  constructor(readonly name: string) {}
}
