(* The link is the frame of the procedure that declares the callee, which need not be the caller. *)
proc outer(n: integer);
  proc show();
  begin print_num(n); newline() end;
  proc relay(m: integer);
  begin show() end;
begin relay(2) end;

begin
  outer(1)
end.

(*<<
1
>>*)
