(* `exit` leaves only the innermost `loop`. Once that has ended, the outer one is innermost. *)
begin
  i := 0;
  loop
    loop i := i + 1; exit end;
    if i = 3 then exit end
  end;
  print i; newline
end.

(*<<
 3
>>*)
