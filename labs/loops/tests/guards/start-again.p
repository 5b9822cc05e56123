(* After any arm, the guards are tried again from the first. *)
begin
  n := 20;
  while n mod 3 = 0 do n := n div 3; print n
  elsif n > 1 do n := n - 1; print n
  end;
  newline
end.

(*<<
 19 18 6 2 1
>>*)
