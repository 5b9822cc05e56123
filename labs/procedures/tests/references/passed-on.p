(* To pass a var parameter on, pass the address that it holds, and not its own. *)
proc add(var n: integer; k: integer);
begin n := n + k end;

proc double(var n: integer);
begin add(n, n) end;

proc main();
  var v: integer;
begin v := 21; double(v); print_num(v); newline() end;

begin
  main()
end.

(*<<
42
>>*)
