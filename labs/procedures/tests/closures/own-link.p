(* A procedure is passed with its static link, and is called with that link. *)
proc each(n: integer; proc visit(i: integer));
begin while n > 0 do visit(n); n := n - 1 end end;

proc sum(n: integer): integer;
  var total: integer;
  proc add(i: integer); begin total := total + i end;
begin each(n, add); return total end;

begin
  print_num(sum(4)); newline()
end.

(*<<
10
>>*)
