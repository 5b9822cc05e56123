begin
  a := 1; b := 2;
  if a > b then x := a elsif a = b then x := 0 else
    if b > 9 then x := 9 else x := b end
  end;
  print x
end.

(*<<
accept
>>*)
