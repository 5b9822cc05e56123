(* The loop ends when no guard holds. *)
begin
  a := 84; b := 60;
  while a > b do a := a - b
  elsif b > a do b := b - a
  end;
  print a; newline
end.

(*<<
 12
>>*)
