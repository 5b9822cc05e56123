(* To pass a procedure parameter on, copy both of its words. *)
proc call(proc p()); begin p() end;
proc relay(proc p()); begin call(p) end;

proc main(n: integer);
  proc show(); begin print_num(n); newline() end;
begin relay(show) end;

begin
  main(7)
end.

(*<<
7
>>*)
