local a, n, t = {}, 5000, 1
for i = 1, n do
  t = (t * 75 + 74) % 65537
  a[i] = t
end
for i = 1, n - 1 do
  for j = 1, n - i do
    if a[j] > a[j + 1] then
      t = a[j]; a[j] = a[j + 1]; a[j + 1] = t
    end
  end
end
io.write(a[n // 2])
