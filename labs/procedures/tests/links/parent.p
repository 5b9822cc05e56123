(* The static link, at offset 12, is the base of the enclosing procedure's frame. *)
proc outer(n: integer);
  var total: integer;
  proc add(k: integer);
  begin total := total + n * k end;
begin add(1); add(2); print_num(total); newline() end;

begin
  outer(10)
end.

(*<<
30
>>*)
