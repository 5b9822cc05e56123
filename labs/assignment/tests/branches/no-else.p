(* A missing `else` is a path that sets nothing. The value of c plays no part. *)
begin
  c := 1;
  if c > 0 then x := 1 end;
  print x
end.

(*<<
reject
>>*)
