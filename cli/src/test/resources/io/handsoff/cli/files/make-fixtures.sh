#!/bin/sh
# Writes the fixtures in this folder with the real tools. It needs NumPy, SciPy and Octave.
set -e
cd "$(dirname "$0")"

python3 - <<'PYTHON'
import numpy as np
from scipy import io, sparse

A = np.array([[0, 1], [-2, 0.5]])
B = np.array([[1, 2, 3], [4, 5, 6]])
x = np.array([2.3, -2.6])
odd = dict(complex=A + 1j, cube=np.zeros((2, 2, 2)), empty=np.zeros((0, 0)), text="hello",
           gap=np.array([[0, 1], [np.nan, 0]]))
kinds = {kind: B.astype(kind) for kind in "f8 f4 i8 i4 i2 i1 u8 u4 u2 u1".split()}
large = dict(top8=np.array([2**63, 1], "u8"), top4=np.array([2**31, 1], "u4"),
             top2=np.array([2**15, 1], "u2"), top1=np.array([2**7, 1], "u1"))
model = dict(A=A, B=B, x=x, h=0.25, flags=np.array([True, False]), **odd, **kinds, **large)

np.save("a.npy", A)
np.save("b-fortran.npy", np.asfortranarray(B))
with open("a-version3.npy", "wb") as file:
    np.lib.format.write_array(file, A, version=(3, 0))
np.savez("plain.npz", A=A, B=B, x=x, h=0.25)
np.savez_compressed("numpy.npz", **model, f2=A.astype("f2"), big=np.asfortranarray(B.astype(">f8")),
                    objects=np.array([1, None]))
np.savez_compressed("huge.npz", np.zeros((1500, 1500), "u1"))
sparse.save_npz("sparse.npz", sparse.csr_matrix(A))
np.savetxt("savetxt.txt", B, header="the matrix B")

model.update(S=sparse.csc_matrix(B * [1, 0, 1.0]), Z=sparse.csc_matrix((2, 2)),
             sys=dict(A=A, inner=dict(B=B)), cells=np.array([1, "a"], object))
io.savemat("scipy.mat", model)
io.savemat("scipy-compressed.mat", model, do_compression=True)
io.savemat("one.mat", dict(A=A))
io.savemat("v4.mat", dict(A=A), format="4")
deep = A
for _ in range(20):
    deep = dict(a=deep)
io.savemat("huge.mat", dict(A=A, dense=np.zeros((2100, 2100)), deep=deep,
                            sparse=sparse.csc_matrix((10**9, 2))), do_compression=True)
PYTHON

octave-cli --quiet --eval '
  save_header_format_string("# Created by Octave");
  A = [0 1; -2 0.5]; B = [1 2 3; 4 5 6]; x = [2.3; -2.6]; h = 0.25; flags = [true false];
  S = sparse(B .* [1 0 1]); Z = sparse(2, 2); I = eye(2); i4 = int32(B); f4 = single(B);
  sys.A = A; sys.inner.B = B; cells = {1, struct("A", 7)}; many = struct("A", {1, 2});
  complex = A + 1i; cube = zeros(2, 2, 2); empty = []; text = "hello"; gap = [0 1; NaN 0];
  save octave-text.mat;
  save -v6 octave-v6.mat;
  save -v7 octave-v7.mat;
  save -binary octave-binary.mat A;
  save -hdf5 octave-hdf5.mat A;
  save -ascii octave-ascii.txt B;
  save -ascii -double -tabs octave-tabs.txt B;
  csvwrite("octave.csv", B);'
