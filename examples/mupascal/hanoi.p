(* Recursion, characters and a `var` parameter: the towers of Hanoi. *)
const discs = 3;
var moves: integer;

proc move(n: integer; source, spare, target: char; var count: integer);
begin
  if n = 0 then return end;
  move(n - 1, source, target, spare, count);
  print_char(source); print_char(target); print_char(';');
  count := count + 1;
  move(n - 1, spare, source, target, count)
end;

begin
  moves := 0;
  move(discs, 'A', 'B', 'C', moves); newline();
  print_num(moves); print_string(" moves"); newline()
end.

(*<<
AC;AB;CB;AC;BA;BC;AC;
7 moves
>>*)
