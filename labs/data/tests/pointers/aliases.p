(* Assigning a pointer copies the pointer, and not what it points to. *)
type cell = pointer to record n: integer end;
var p, q: cell;
begin
  new(p); q := p; q^.n := 7;
  print_num(p^.n);
  new(q); print_num(q^.n);
  if p <> q then print_char('!') end; newline()
end.

(*<<
70!
>>*)
