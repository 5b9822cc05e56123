(* A pointer is one word, whatever it points to. So a type may point to itself. *)
type list = pointer to node; node = record head: integer; tail: list end;
var xs, x: list; i: integer;
begin
  xs := nil;
  while i < 4 do new(x); x^.head := i; x^.tail := xs; xs := x; i := i + 1 end;
  while xs <> nil do print_num(xs^.head); xs := xs^.tail end;
  newline()
end.

(*<<
3210
>>*)
