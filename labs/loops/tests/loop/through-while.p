(* `exit` belongs to `loop` alone. It passes through any `while` or `repeat` on the way. *)
begin
  n := 0;
  loop
    while n < 10 do
      repeat n := n + 1; if n = 4 then exit end until true
    end;
    print 99; exit
  end;
  print n; newline
end.

(*<<
 4
>>*)
