(* When the operands change places, < becomes >, not >=. Equal operands show the difference. *)
begin
  a := 5; b := 2; c := 3;
  print a < b + c; print a <= b + c; print a > b + c; print a >= b + c; newline;
  print b < b + c; print b <= b + c; print b > b + c; print b >= b + c; newline
end.

(*<<
 0 1 0 1
 1 1 0 0
>>*)
