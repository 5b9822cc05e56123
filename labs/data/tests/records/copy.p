(* FIXCOPY takes the target's address, then the source's, then the size in bytes. *)
type point = record x, y: integer end;
var line: record head, tail: point end; p: point;
begin
  p.x := 1; p.y := 2; line.tail := p; p.y := 9;
  print_num(line.head.y); print_num(line.tail.x); print_num(line.tail.y); newline()
end.

(*<<
012
>>*)
