(* `exit` goes to just after the `end` of the loop. *)
begin
  n := 1;
  loop
    print n;
    if n >= 3 then exit end;
    print 0; n := n + 1
  end;
  newline
end.

(*<<
 1 0 2 0 3
>>*)
