(* Every loop needs labels of its own. *)
begin
  i := 1;
  repeat
    j := 1;
    repeat print i * j; j := j + 1 until j > i;
    newline; i := i + 1
  until i > 3
end.

(*<<
 1
 2 4
 3 6 9
>>*)
