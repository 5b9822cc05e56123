(* The first argument lies nearest the frame head, so it is pushed last. *)
proc show(a, b, c: integer);
begin print_num(a); print_num(b); print_num(c); newline() end;

begin
  show(1, 2, 3)
end.

(*<<
123
>>*)
