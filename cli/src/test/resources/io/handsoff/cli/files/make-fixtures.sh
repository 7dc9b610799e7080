#!/bin/sh
# Writes the fixtures in this folder with the real tools: NumPy, SciPy, h5py, hdf5storage, pandas,
# openpyxl, XlsxWriter, LibreOffice, and Octave with its control package.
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

# Sparse and structured matrices, v4 and v7.3, and objects. Only MATLAB writes the last two in full,
# so what hdf5storage and SciPy lack is put together here as MATLAB lays it out.
python3 - <<'PYTHON'
import os, struct, zlib
import h5py, hdf5storage
import numpy as np
from scipy import io, sparse

A = np.array([[0, 1], [-2, 0.5]])
B = np.array([[1., 2, 3], [4, 5, 6]])
S = sparse.csc_matrix(B * [1, 0, 1])
io.mmwrite("dense.mtx", B, comment="the matrix B")
io.mmwrite("sparse.mtx", S)

model = dict(A=A, B=B, x=np.array([2.3, -2.6]), h=0.25, complex=A + 1j, empty=np.zeros((0, 0)),
             text="hello", gap=np.array([[0, 1], [np.nan, 0]]))
io.savemat("scipy-v4.mat", dict(model, S=S, Z=sparse.csc_matrix((2, 2)), Sc=S * 1j,
                                huge=sparse.csc_matrix((10**9, 2)),
                                **{kind: B.astype(kind) for kind in "f4 i4 i2 u2 u1".split()}),
           format="4")

model.update({kind: B.astype(kind) for kind in "f8 f4 i8 i4 i2 i1 u8 u4 u2 u1".split()})
model.update({f"top{n}": np.array([2**(8 * n - 1), 1], f"u{n}") for n in (1, 2, 4, 8)})
model.update(flags=np.array([True, False]), cube=np.zeros((2, 2, 2)),
             sys=dict(A=A, inner=dict(B=B)), cells=np.array([1, "a"], object))
for name, variables in [("v73.mat", model), ("v73-small.mat", dict(A=A))]:
    if os.path.exists(name):
        os.remove(name)
    hdf5storage.savemat(name, variables, store_python_metadata=False)

def tag(node, kind, **more):
    node.attrs.update(MATLAB_class=np.bytes_(kind), **more)
    return node

with h5py.File("v73-small.mat", "a") as file:
    tag(file.create_dataset("B", data=B.T, chunks=(2, 2), compression="gzip"), "double")
with h5py.File("v73.mat", "a") as file:
    tag(file.create_group("S"), "double", MATLAB_sparse=np.uint64(2)).update(
        jc=S.indptr.astype("u8"), ir=S.indices.astype("u8"), data=S.data)
    tag(file.create_group("Z"), "double", MATLAB_sparse=np.uint64(2))["jc"] = np.zeros(3, "u8")
    tag(file.create_dataset("plant", data=np.array([[0xDD000000, 2, 1, 1, 1, 1]], "u4")), "ss",
        MATLAB_object_decode=np.int32(3))
    tag(file.create_dataset("huge", (10**5, 10**5), "f8", chunks=(100, 100)), "double")
    bomb = tag(file.create_dataset("bomb", (99, 99), "f8", chunks=(99, 99), compression=9), "double")
    bomb.id.write_direct_chunk((0, 0), zlib.compress(bytes(70 << 20), 9))
    loop = tag(file.create_group("loop"), "struct")
    loop["again"] = loop
    file["elsewhere"] = h5py.ExternalLink("v73-small.mat", "/A")

def element(kind, data):
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)

handle = element(14, element(6, struct.pack("<II", 13, 0)) + element(5, struct.pack("<II", 6, 1))
                 + element(1, b"") + element(6, struct.pack("<6I", 0xDD000000, 2, 1, 1, 1, 1)))
with open("matlab-ss.mat", "wb") as file:
    file.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + element(
        14, element(6, struct.pack("<II", 17, 0)) + element(1, b"plant") + element(1, b"MCOS")
        + element(1, b"ss") + handle))
PYTHON
# Packed, since most of it is zeros.
gzip -9nf v73.mat

octave-cli --quiet --eval '
  pkg load control;
  save_header_format_string("# Created by Octave");
  A = [0 1; -2 0.5]; B = [1 2 3; 4 5 6]; x = [2.3; -2.6]; h = 0.25; S = sparse(B .* [1 0 1]);
  plant = ss(A, [0; 1]); G = tf(1, [1 2 3]); range = 0.5:2:3;
  save -v4 octave-v4.mat A B x h S;
  save -zip octave-zip.mat A B x h range plant G;
  save -v7 octave-ss.mat A plant G;'

python3 - <<'PYTHON'
import datetime
import openpyxl, pandas, xlsxwriter

A = [[0, 1], [-2, 0.5]]
B = [[1, 2, 3], [4, 5, 6]]
with pandas.ExcelWriter("pandas.xlsx", engine="openpyxl") as book:
    pandas.DataFrame(A).to_excel(book, "A")
    pandas.DataFrame(B, ["p", "q"], ["u", "v", "w"]).to_excel(book, "B")
    pandas.DataFrame(A).to_excel(book, "moved", startrow=3, startcol=2)
    pandas.DataFrame([[0, 1], ["=-1*2", 0.5]]).to_excel(book, "formula", header=False, index=False)

with xlsxwriter.Workbook("written.xlsx") as book:
    def sheet(name, rows, top=0, left=0):
        page = book.add_worksheet(name)
        for i, row in enumerate(rows):
            page.write_row(top + i, left, row)
        return page

    day = book.add_format({"num_format": "d-mmm"})
    page = sheet("A", [["Pendulum model"], [], ["# measured"], [None, "p", "q", "unit"],
                       ["p", 0, 1, "1/s"], ["q", -2, 0.5, "1/s"]], top=2, left=1)
    page.write("B1", datetime.date(2024, 5, 1), day)
    page.write("D8", 0.5, book.add_format({"num_format": '[Red]0 "days"'}))
    sheet("Rig's run #2", [["A", None, None, "B"], [*A[0], None, *B[0]], [*A[1], None, *B[1]], [],
                           ["mass", 0.25]], left=1)
    book.define_name("inputs", "='Rig''s run #2'!$E$2:$G$3")
    book.define_name("scattered", "=A!$C$7:$C$8,A!$D$7:$D$8")
    sheet("text", [["0", " 1\u00a0"], ["\u22122", "0,5"]])
    sheet("formula", [[0, 1], ["=-1*2", "=1/2"]])
    sheet("error", [[0, 1], [-2, "=1/0"]])
    sheet("gap", [[0, 1], [None, 0.5]], top=4, left=1)
    sheet("date", A).write("B2", datetime.date(2024, 5, 1), day)
    sheet("swapped", [[None, "q", "p"], ["p", 0, 1], ["q", -2, 0.5]])
    sheet("entries", [["row", "col", "value"], [1, 2, 1], [2, 1, -2]])

# Through openpyxl the formulas lose their stored zeros, so LibreOffice calculates them.
openpyxl.load_workbook("written.xlsx").save("calculated.xlsx")
book = openpyxl.Workbook()
for row in A:
    book.active.append(row)
book.create_sheet("Sheet2")
book.save("one.xlsx")
PYTHON
converted=$(mktemp -d)
soffice --headless --convert-to xlsx --outdir "$converted" calculated.xlsx
mv "$converted/calculated.xlsx" . && rmdir "$converted"

# Series: four matrices of 2 by 3, in which the entry (i, j) of step k is 100 k + 10 i + j.
python3 - <<'PYTHON'
import pandas
import numpy as np
from scipy import io

steps = np.fromfunction(lambda k, i, j: 100 * k + 10 * i + j, (4, 2, 3))
last = np.moveaxis(steps, 0, -1)
np.savez("series.npz", B=steps, fortran=np.asfortranarray(steps), last=last,
         tie=steps[:2, :, :2])
io.savemat("series.mat", dict(B=last, first=steps, tie=last[:, :2, :2]), do_compression=True)
times = pandas.date_range("2024-05-01 23:59:40", periods=3, freq="10s")
pandas.DataFrame(dict(price=[0.5, 2, 0.25]), times).to_excel("series.xlsx")
PYTHON
cp v73-small.mat series-v73.mat
python3 - <<'PYTHON'
import h5py
import numpy as np

with h5py.File("series-v73.mat", "a") as file:
    del file["B"]
    file["B"] = np.load("series.npz")["last"].T
    file["B"].attrs["MATLAB_class"] = np.bytes_("double")
PYTHON

# Beside A stands a struct whose members nest others, each before a field A of its own.
octave-cli --quiet --eval '
  save_header_format_string("# Created by Octave");
  A = [0 1; -2 0.5]; k = 3;
  old.found = find([1 0 1]); old.captured = @(x) k * x + A; old.simple = @sin;
  old.cells = {find([1 0 1]), {A}}; old.many = struct("A", {1, 2});
  old.A = [7 7; 7 7];
  found = find([0 1 1]); rows = eye(3)([2 3 1], :); columns = eye(3)(:, [2 3 1]);
  B = 100 * reshape(0:3, 1, 1, 4) + [0; 10] + (0:2);
  save octave-workspace.mat A old found rows columns B;'
