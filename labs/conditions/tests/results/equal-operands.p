(* The opposite of > is <=, and not <. Equal operands show the difference. *)
begin
  a := 2;
  if a > 2 then print 1 end; if a >= 2 then print 2 end;
  if a < 2 then print 3 end; if a <= 2 then print 4 end;
  newline
end.

(*<<
 2 4
>>*)
