(* `new` asks for the size of the target, and not the size of the pointer. *)
type row = pointer to array 10 of integer;
var p, q: row; i: integer;
begin
  new(p); new(q);
  while i < 10 do p^[i] := 1; q^[i] := 2; i := i + 1 end;
  i := 0;
  while i < 10 do print_num(p^[i]); i := i + 1 end;
  newline()
end.

(*<<
1111111111
>>*)
