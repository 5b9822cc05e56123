(* Each call has its own locals, so they live in the frame, not in globals. *)
proc count(n: integer);
  var twice: integer;
begin
  twice := 2 * n;
  if n > 0 then count(n - 1) end;
  print_num(twice)
end;

begin
  count(3); newline()
end.

(*<<
0246
>>*)
