(* Follow one link for each level between the use of a name and its declaration. *)
proc a(x: integer);
  proc b(y: integer);
    proc c(z: integer);
    begin print_num(x); print_num(y); print_num(z); newline() end;
  begin c(3) end;
begin b(2) end;

begin
  a(1)
end.

(*<<
123
>>*)
