(* Pointers and procedure parameters: sort a linked list by insertion, up and then down. *)

const size = 5000;

type list = pointer to cell; cell = record item: integer; next: list end;

proc up(a, b: integer): boolean; begin return a < b end;

proc down(a, b: integer): boolean; begin return a > b end;

proc digest(proc before(a, b: integer): boolean): integer;
  var head, here, fresh: list; i, seed, sum: integer;
begin
  new(head); head^.next := nil; seed := 7;
  for i := 1 to size do
    seed := bitand(seed * 1021 + 77, 1048575);
    here := head;
    while (here^.next <> nil) and before(here^.next^.item, seed) do here := here^.next end;
    new(fresh); fresh^.item := seed; fresh^.next := here^.next; here^.next := fresh
  end;
  sum := 0; here := head^.next;
  while here <> nil do sum := bitand(sum * 33 + here^.item, 1048575); here := here^.next end;
  return sum
end;

begin
  print_num(digest(up) + digest(down)); newline()
end.
